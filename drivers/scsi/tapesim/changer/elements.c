// SPDX-License-Identifier: GPL-2.0
/* A library's places, by their addresses. */
#include <linux/mm.h>
#include <linux/slab.h>

#include "library.h"

/* The SL3000's first addresses [D], but for the robot's [I]. */
static const u16 ts_first_address[TS_ELEMENT_TYPES] = {
	[TS_ROBOT]	= 0,
	[TS_MAIL_SLOT]	= 10,
	[TS_DRIVE]	= 1000,
	[TS_SLOT]	= 2000,
};

int ts_elements_init(struct ts_library *lib, const struct ts_library_plan *plan)
{
	const u16 counts[TS_ELEMENT_TYPES] = {
		[TS_ROBOT]	= 1,
		[TS_MAIL_SLOT]	= plan->mail_slots,
		[TS_DRIVE]	= plan->nr_drives,
		[TS_SLOT]	= plan->slots,
	};
	u32 type;

	for (type = TS_ROBOT; type < TS_ELEMENT_TYPES; type++) {
		struct ts_elements *elements = &lib->elements[type];

		elements->tapes = kvcalloc(counts[type], sizeof(*elements->tapes), GFP_KERNEL);
		if (!elements->tapes)
			return -ENOMEM;
		elements->first = ts_first_address[type];
		elements->count = counts[type];
	}
	return 0;
}

/* Frees the cartridges too, which no drive may still hold. */
void ts_elements_free(struct ts_library *lib)
{
	u32 type, i;

	for (type = TS_ROBOT; type < TS_ELEMENT_TYPES; type++) {
		struct ts_elements *elements = &lib->elements[type];

		for (i = 0; i < elements->count; i++) {
			struct ts_tape *tape = elements->tapes[i];

			if (tape && tape->media)
				ts_store_close(&tape->store);
			kfree(tape);
		}
		kvfree(elements->tapes);
	}
}

/* Returns 0 if there is no such element. */
enum ts_element_type ts_element_type(const struct ts_library *lib, u32 address)
{
	u32 type;

	for (type = TS_ROBOT; type < TS_ELEMENT_TYPES; type++) {
		const struct ts_elements *elements = &lib->elements[type];

		if (address >= elements->first && address - elements->first < elements->count)
			return type;
	}
	return 0;
}

/* Where this element's cartridge is noted, or NULL if the address can hold none. */
struct ts_tape **ts_element_tape(const struct ts_library *lib, u32 address)
{
	enum ts_element_type type = ts_element_type(lib, address);

	if (!type || type == TS_ROBOT)
		return NULL;
	return &lib->elements[type].tapes[address - lib->elements[type].first];
}

/* Returns NULL if the address is not a drive's. */
struct ts_drive *ts_element_drive(const struct ts_library *lib, u32 address)
{
	if (ts_element_type(lib, address) != TS_DRIVE)
		return NULL;
	return lib->drives[address - lib->elements[TS_DRIVE].first];
}

struct ts_tape *ts_find_tape(const struct ts_library *lib, const char *barcode)
{
	u32 type, i;

	for (type = TS_SLOT; type < TS_ELEMENT_TYPES; type++) {
		for (i = 0; i < lib->elements[type].count; i++) {
			struct ts_tape *tape = lib->elements[type].tapes[i];

			if (tape && !strcmp(tape->barcode, barcode))
				return tape;
		}
	}
	return NULL;
}

/* The path of a file in the library's directory, for kfree(); or NULL. */
char *ts_library_path(const struct ts_library *lib, const char *name)
{
	return kasprintf(GFP_KERNEL, "%s/%s", lib->directory, name);
}
