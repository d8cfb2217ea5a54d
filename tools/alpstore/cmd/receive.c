// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <string.h>

#include "receive.h"

int prepare_reception(const struct file *file, struct attributes *attributes)
{
	bool valid = attributes_decode(attributes, file->meta, file->size);

	if (file->lost)
		return fail_as(STATUS_DAMAGE, "'%s' is damaged: rebuild could not find all of it",
			       file->name);
	if (!valid)
		return fail_as(STATUS_DAMAGE, "the attributes of '%s' are damaged", file->name);
	return 0;
}

static void add_hole(struct holes *holes, const char *name, struct extent where)
{
	struct hole *last = holes->count ? &holes->hole[holes->count - 1] : NULL;

	if (last && last->offset + last->length == where.offset && !strcmp(last->name, name)) {
		last->length += where.length;
		return;
	}
	holes->hole = xgrow(holes->hole, holes->count, sizeof(*holes->hole));
	holes->hole[holes->count++] = (struct hole){ xstrdup(name), where.offset, where.length };
}

void holes_free(struct holes *holes)
{
	for (size_t i = 0; i < holes->count; i++)
		free(holes->hole[i].name);
	free(holes->hole);
	*holes = (struct holes){ 0 };
}

enum reception receive_file(struct run *run, const struct file *file,
			    const struct attributes *attributes, const struct sink *sink,
			    struct holes *holes)
{
	struct cursor cursor = { 0 };
	struct piece piece;
	int kind, soundness;

	if (!file->size)
		return RECEIVE_WHOLE;
	store_read_begin(run->store, file);
	while ((kind = store_read(run->store, &piece)) > PIECE_END) {
		struct extent where;

		for (size_t done = 0; done < piece.length; done += where.length) {
			where = cursor_peek(&cursor, attributes, piece.length - done);
			if (!where.length)
				return RECEIVE_DAMAGED;
			if (kind == PIECE_HOLE)
				add_hole(holes, file->name, where);
			if (kind == PIECE_HOLE && !option(run, OPT_KEEP_GOING))
				return RECEIVE_DAMAGED;
			if (sink->write(sink->context, (const char *)piece.data + done,
					where.length, where.offset))
				return RECEIVE_UNWRITTEN;
			cursor.done += where.length;
		}
	}
	soundness = kind < 0 ? -1 : store_read_end(run->store);
	if (soundness < 0)
		return RECEIVE_STOPPED;
	return soundness == FILE_DAMAGED ? RECEIVE_DAMAGED : RECEIVE_WHOLE;
}
