// SPDX-License-Identifier: GPL-2.0
/* Opening and closing a cartridge, and what a load and an unload note in it. */
#include "cart.h"

static int ts_cart_read(struct ts_image *img, void *buf, size_t len, u64 offset)
{
	struct ts_cart *cart = container_of(img, struct ts_cart, img);

	cond_resched();
	return ts_store_read(&cart->store, buf, len, offset);
}

static struct ts_cart *ts_cart_alloc(void)
{
	struct ts_cart *cart = kvzalloc(sizeof(*cart), GFP_KERNEL);

	if (cart) {
		cart->img.read = ts_cart_read;
		ts_cart_forget_page(cart);
	}
	return cart;
}

void ts_cart_close(struct ts_cart *cart)
{
	ts_store_close(&cart->store);
	kvfree(cart->committed);
	kfree(cart->path);
	kvfree(cart);
}

static void ts_cart_remember_all(struct ts_cart *cart)
{
	bitmap_set(cart->dirty, 0, cart->img.nr_segments);
	ts_cart_remember(cart);
	bitmap_zero(cart->dirty, TS_MAX_SEGMENTS);
}

static int ts_cart_parse(struct ts_cart *cart, const char *path, char *why)
{
	struct ts_image *img = &cart->img;
	int err = ts_image_parse(img, ts_store_size(&cart->store));

	if (err)
		return ts_refuse(why, err, "%s", img->why);
	cart->path = kstrdup(path, GFP_KERNEL);
	cart->committed = kvcalloc(img->nr_segments, sizeof(*cart->committed), GFP_KERNEL);
	if (!cart->committed || (path && !cart->path))
		return -ENOMEM;
	ts_cart_remember_all(cart);
	return 0;
}

/* Reads the cartridge from its store, whose opening gave @err. A failure frees it. */
static struct ts_cart *ts_cart_start(struct ts_cart *cart, int err, const char *path, char *why)
{
	if (err) {
		kvfree(cart);
		return ERR_PTR(err);
	}
	err = ts_cart_parse(cart, path, why);
	if (err) {
		ts_cart_close(cart);
		return ERR_PTR(err);
	}
	return cart;
}

struct ts_cart *ts_cart_open(const char *path, bool read_only, char *why)
{
	struct ts_cart *cart = ts_cart_alloc();
	int err;

	if (!cart)
		return ERR_PTR(-ENOMEM);
	err = ts_store_open(&cart->store, path, read_only, why);
	return ts_cart_start(cart, err, path, why);
}

/* Opens the cartridge in a store that the caller keeps. @path is NULL for memory. */
struct ts_cart *ts_cart_borrow(struct ts_store *store, const char *path, char *why)
{
	struct ts_cart *cart = ts_cart_alloc();

	if (!cart)
		return ERR_PTR(-ENOMEM);
	ts_store_borrow(&cart->store, store);
	return ts_cart_start(cart, 0, path, why);
}

/* Reads only the label. Returns the medium's id, or an error. */
int ts_cart_peek_media(struct ts_store *store, char *why)
{
	struct ts_cart *cart = ts_cart_alloc();
	int ret;

	if (!cart)
		return -ENOMEM;
	ts_store_borrow(&cart->store, store);
	ret = ts_parse_label(&cart->img, ts_store_size(store));
	if (ret)
		strscpy(why, cart->img.why, TS_WHY_SIZE);
	else
		ret = le32_to_cpu(cart->img.label.media);
	ts_cart_close(cart);
	return ret;
}

static int ts_write_blank(struct ts_store *store, struct ts_image *img, char *why)
{
	size_t len = ts_copy_offset(img, 2);
	void *buf = kvzalloc(len, GFP_KERNEL);
	int err = buf ? ts_store_open_memory(store) : -ENOMEM;

	if (!err) {
		ts_image_encode(img, buf);
		err = ts_store_write(store, buf, len, 0);
		if (err)
			ts_store_close(store);
	}
	kvfree(buf);
	return err ? ts_refuse(why, err, "there is no memory for the cartridge") : 0;
}

/* Opens @store in memory, with a blank cartridge in it. */
int ts_cart_make_blank(struct ts_store *store, const struct ts_blank *blank, char *why)
{
	struct ts_image *img = kvzalloc(sizeof(*img), GFP_KERNEL);
	int err;

	if (!img)
		return -ENOMEM;
	err = ts_image_blank(img, blank);
	if (err)
		strscpy(why, img->why, TS_WHY_SIZE);
	else
		err = ts_write_blank(store, img, why);
	kvfree(img);
	return err;
}

/* Makes a blank cartridge in memory. */
struct ts_cart *ts_cart_create(const struct ts_blank *blank, bool read_only,
			       char *why)
{
	struct ts_cart *cart = ts_cart_alloc();
	int err;

	if (!cart)
		return ERR_PTR(-ENOMEM);
	err = ts_cart_make_blank(&cart->store, blank, why);
	cart->store.read_only = read_only;
	return ts_cart_start(cart, err, NULL, why);
}

/* Closes the segments written since the load, and gives them @flags. */
static void ts_cart_close_segments(struct ts_cart *cart, u16 flags)
{
	u32 nr;

	for (nr = 0; nr < cart->img.nr_segments; nr++) {
		struct ts_segment *seg = &cart->img.seg[nr];

		if (seg->flags & TS_SEG_OPEN) {
			seg->flags = (seg->flags & ~TS_SEG_OPEN) | flags;
			ts_cart_touch(cart, nr);
		}
	}
}

/* After a power cycle the drive knows only what the file says. */
static void ts_cart_reread(struct ts_cart *cart)
{
	struct ts_image *img = &cart->img;
	const struct ts_media *media = img->media;
	u32 nr_segments = img->nr_segments;

	ts_cart_forget_page(cart);
	if (!ts_image_parse(img, ts_store_size(&cart->store)) && img->media == media) {
		ts_cart_remember_all(cart);
		return;
	}
	img->media = media;
	img->nr_segments = nr_segments;
	ts_cart_rollback(cart);
	cart->broken = true;
}

/* This comes before the commit, which rewrites the state that stands in for it. */
static void ts_cart_mend_label(struct ts_cart *cart)
{
	int err = ts_store_write(&cart->store, &cart->img.label, TS_PAGE, 0);

	if (!err)
		err = ts_store_sync(&cart->store);
	cart->img.label_damaged = err;
	if (err && cart->img.stale_copy < 0)
		cart->img.stale_copy = cart->unsynced_copy;
}

/* A cartridge stays readable if its file cannot be written just now. */
void ts_cart_mount(struct ts_cart *cart)
{
	struct ts_image *img = &cart->img;

	if (cart->mounted && !cart->broken && !cart->unsettled)
		ts_cart_reread(cart);
	cart->mounted = true;
	if (cart->broken)
		return;
	if (img->label_damaged && !cart->store.read_only)
		ts_cart_mend_label(cart);
	if (ts_state_has(img, TS_STATE_IN_USE))
		bitmap_set(cart->untrimmed, 0, img->nr_segments);

	/* The drive knows these things even if the commit fails. */
	ts_cart_close_segments(cart, TS_SEG_UNKNOWN);
	img->state.flags |= cpu_to_le32(TS_STATE_IN_USE);
	le32_add_cpu(&img->state.load_count, 1);
	ts_cart_remember(cart);
	if (!ts_cart_commit(cart))
		ts_cart_trim(cart);
}

int ts_cart_unmount(struct ts_cart *cart)
{
	int err;

	cart->mounted = false;
	if (cart->broken || cart->store.read_only)
		return 0;
	ts_cart_trim(cart);
	ts_cart_close_segments(cart, 0);
	cart->img.state.flags &= ~cpu_to_le32(TS_STATE_IN_USE);
	err = ts_cart_commit(cart);
	if (err)
		return err;

	/* All is durable in the first copy, whatever becomes of the second. */
	if (ts_store_sync(&cart->store))
		cart->img.stale_copy = cart->unsynced_copy;
	return 0;
}
