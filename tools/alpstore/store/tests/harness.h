/* SPDX-License-Identifier: GPL-2.0 */
/* Runs alpstore's commands on the mock drive. */
#ifndef ALPSTORE_TESTS_HARNESS_H
#define ALPSTORE_TESTS_HARNESS_H

#include <json-c/json.h>

#include "check.h"
#include "mock.h"

#define CATALOG	"catalog"

/* What the test is doing, to be shown if it fails */
extern char context[128];

/*
 * Runs a command line of words between single spaces, with the file "in" as
 * standard input, and gives the exit status. A leading "|" hides the input's size.
 */
__attribute__((format(printf, 1, 2))) int run(const char *format, ...);

/* What the last command printed, until the next call */
const char *output(void);
const char *errors(void);

/* The report of a command that must succeed, to json_object_put() */
struct json_object *report(const char *command);
uint64_t member(struct json_object *object, const char *key);
uint64_t df(const char *key);

/* A file's content follows from its size, which tests keep distinct. */
void make_input(uint64_t size);
int put_file(const char *name_and_options, uint64_t size);
bool reads_back(const char *name, uint64_t size);

/* Every listed file reads back, and a catalog rebuilt from the tape lists the same. */
void check_store(void);

/* A new drive, an initialised cartridge and a new catalog */
void start_afresh(void);

void copy_file(const char *from, const char *to);

#endif
