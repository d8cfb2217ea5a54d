// SPDX-License-Identifier: GPL-2.0
/* tapesim salvage: copy all that can be read of a damaged cartridge. */
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "../tool.h"
#include "../print.h"

static int copy_to(struct cartridge *cart, const char *path, struct salvage_report *report)
{
	static struct ts_image copy;
	struct stat st;
	int fd, err;

	/* The copy is no easier to read than the original. */
	fd = cartridge_create(path, fstat(cart->fd, &st) ? 0600 : (st.st_mode & 0666) | 0600);
	if (fd < 0)
		return -1;
	err = copy_segments(cart, &copy, fd, report);
	if (!err)
		return cartridge_finish(fd, path, &copy);
	complain("%s: %s", path, strerror(err));
	close(fd);
	unlink(path);
	return -1;
}

static int salvage(struct cartridge *cart, const char *from, const char *to,
		   struct salvage_report *report)
{
	if (recover_directory(cart, report)) {
		complain("%s: %s", from, cart->img.why);
		return STATUS_FAILED;
	}
	if (copy_to(cart, to, report))
		return STATUS_FAILED;
	printer()->salvage(&cart->img, report);
	if (!report->nr_losses && !report->directory_in_doubt)
		return 0;
	complain_as("incomplete", "%s may lack something that %s held; keep both", to, from);
	return STATUS_PARTIAL;
}

int cmd_salvage(struct run *run)
{
	struct salvage_report report = { 0 };
	static struct cartridge cart;
	int status;

	if (cartridge_open(&cart, run->args[0]))
		return STATUS_FAILED;
	status = salvage(&cart, run->args[0], run->args[1], &report);
	free(report.losses);
	close(cart.fd);
	return status;
}
