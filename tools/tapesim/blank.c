// SPDX-License-Identifier: GPL-2.0
/* What the command line says of a new cartridge. */
#include <stdint.h>

#include "common/number.h"
#include "tool.h"

#define NAMES_SIZE	256

static void add_name(char names[NAMES_SIZE], const char *name)
{
	size_t len = strlen(names);

	snprintf(names + len, NAMES_SIZE - len, "%s%s", len ? ", " : "", name);
}

/* Without a name, it is the default model. */
const struct ts_model *model_named(const char *name)
{
	const struct ts_model *model = ts_model_find(name ? name : DEFAULT_MODEL);
	char names[NAMES_SIZE] = "";

	if (model)
		return model;
	for (u32 i = 0; ts_model_get(i); i++)
		add_name(names, ts_model_get(i)->name);
	complain("the models are %s", names);
	return NULL;
}

static bool any_model_reads(u32 media)
{
	for (u32 i = 0; ts_model_get(i); i++)
		if (ts_model_get(i)->reads & BIT(media))
			return true;
	return false;
}

static int take_media(const char *name, u32 *media)
{
	char names[NAMES_SIZE] = "";

	if (!name)
		return 0;
	*media = ts_media_find(name);
	if (any_model_reads(*media))
		return 0;
	for (u32 id = 1; id < TS_MEDIA_END; id++)
		if (any_model_reads(id))
			add_name(names, ts_media_get(id)->name);
	complain("the media are %s", names);
	return -1;
}

static int take_size(const char *text, u64 *size)
{
	uint64_t value;

	if (!text)
		return 0;
	if (parse_size(text, UINT64_MAX, &value) || !value) {
		complain("'%s' is not a size above 0, such as 256K or 10G", text);
		return -1;
	}
	*size = value;
	return 0;
}

static int take_barcode(const char *text, char barcode[TS_BARCODE_SIZE])
{
	size_t len;

	if (!text)
		return 0;
	len = strspn(text, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789");
	if (!len || len >= TS_BARCODE_SIZE || text[len]) {
		complain("a barcode is 1 to %d capital letters and digits", TS_BARCODE_SIZE - 1);
		return -1;
	}
	memcpy(barcode, text, len + 1);
	return 0;
}

/* What no option names is left as 0. */
int blank_from_options(const struct run *run, struct ts_blank *blank)
{
	*blank = (struct ts_blank){ 0 };
	if (run->option[OPT_WORM])
		blank->flags |= TS_LABEL_WORM;
	if (run->option[OPT_CHECKSUMS])
		blank->flags |= TS_LABEL_CHECKSUMS;
	if (take_media(run->option[OPT_MEDIA], &blank->media) ||
	    take_size(run->option[OPT_CAPACITY], &blank->capacity) ||
	    take_size(run->option[OPT_ALP_SIZE], &blank->alp_size) ||
	    take_size(run->option[OPT_EARLY_WARNING], &blank->early_warning) ||
	    take_barcode(run->option[OPT_BARCODE], blank->barcode))
		return -1;
	return 0;
}

/* The model's own medium, unless one was named that it can read. */
int blank_choose_media(const struct ts_model *model, struct ts_blank *blank)
{
	if (!blank->media)
		blank->media = model->media;
	if (model->reads & BIT(blank->media))
		return 0;
	complain("a %s drive cannot read a %s cartridge", model->name,
		 ts_media_get(blank->media)->name);
	return -1;
}

bool blank_is_described(const struct ts_blank *blank)
{
	return blank->media || blank->flags || blank->capacity || blank->alp_size ||
	       blank->early_warning;
}

/* As the module's load_blank takes it. */
void blank_to_words(const struct ts_blank *blank, char words[BLANK_WORDS_SIZE])
{
	snprintf(words, BLANK_WORDS_SIZE, "capacity=%llu alp_size=%llu early_warning=%llu%s%s%s%s",
		 blank->capacity, blank->alp_size, blank->early_warning,
		 blank->flags & TS_LABEL_WORM ? " worm" : "",
		 blank->flags & TS_LABEL_CHECKSUMS ? " checksums" : "",
		 blank->media ? " media=" : "", blank->media ? ts_media_get(blank->media)->name : "");
}
