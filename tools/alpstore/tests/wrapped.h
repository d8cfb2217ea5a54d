/* SPDX-License-Identifier: GPL-2.0 */
/* What the linker's --wrap gives to a test that runs the whole program. */
#ifndef ALPSTORE_TESTS_WRAPPED_H
#define ALPSTORE_TESTS_WRAPPED_H

#include <stddef.h>
#include <time.h>

/* alpstore's main(), and the test's */
int __real_main(int argc, char **argv);
int __wrap_main(int argc, char **argv);

time_t __wrap_time(time_t *result);
int __wrap_getentropy(void *buffer, size_t length);

#endif
