// SPDX-License-Identifier: GPL-2.0
/* tapesim inspect: a cartridge's ALPs, chains and files, without the module. */
#include <unistd.h>

#include "../tool.h"
#include "../print.h"

static int complain_of_damage(const char *path, const struct ts_image *img)
{
	int status = 0;

	for (u32 nr = 0; nr < img->nr_segments; nr++) {
		if (!img->seg[nr].damaged)
			continue;
		complain_as("damaged",
			    "%s: the index of %s %u is damaged; tapesim salvage copies what can be read",
			    path, ts_segment_noun(img), nr);
		status = STATUS_FAILED;
	}
	return status;
}

int cmd_inspect(struct run *run)
{
	const char *path = run->args[0];
	static struct cartridge cart;
	int err;

	if (cartridge_open(&cart, path))
		return STATUS_FAILED;
	err = ts_image_parse(&cart.img, cart.size);
	if (!err)
		err = printer()->cartridge(&cart.img);
	close(cart.fd);
	if (!err)
		return complain_of_damage(path, &cart.img);
	complain_as(err == -EUCLEAN ? "damaged" : "failed", "%s: %s", path, cart.img.why);
	return STATUS_FAILED;
}
