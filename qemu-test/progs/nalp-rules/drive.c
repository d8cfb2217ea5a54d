// SPDX-License-Identifier: GPL-2.0
/* A simulated drive, from the outside. Each sequence gets one that st_alp has never seen. */
#include <sched.h>
#include <scsi/sg.h>
#include <sys/stat.h>

#include "rig.h"

/* From the kernel's <scsi/sg.h> */
#define TARGET_RESET		4
#define RESET_NO_ESCALATE	0x100

static void ask(const struct drive *drive, const char *attribute, char text[WORD_LEN])
{
	const int fd = openat(drive->directory, attribute, O_RDONLY);
	const ssize_t len = fd < 0 ? -1 : read(fd, text, WORD_LEN - 1);

	if (len < 0)
		err(1, "%s/%s", drive->name, attribute);
	text[len] = '\0';
	close(fd);
}

void drive_tell(const struct drive *drive, const char *attribute, const char *text)
{
	const int fd = openat(drive->directory, attribute, O_WRONLY);

	if (fd < 0 || write(fd, text, strlen(text)) < 0)
		err(1, "cannot write '%s' to %s/%s", text, drive->name, attribute);
	close(fd);
}

static void find_nodes(struct drive *drive)
{
	char path[PATH_MAX];
	const char *number = drive->nalp + strlen("/dev/nalp");

	drive_node(drive->name, "scsi_tape_alp", drive->nalp);
	drive_node(drive->name, "scsi_generic", drive->sg);
	snprintf(drive->nst, sizeof(drive->nst), "/dev/nst%.16s", number);
	snprintf(path, sizeof(path), "/sys/class/scsi_tape/nst%.16s/stats/in_flight", number);
	drive->in_flight = must_open(path, O_RDONLY);
}

static const char *directory_of(const struct drive *drive, char path[PATH_MAX])
{
	snprintf(path, PATH_MAX, TAPESIM_ROOT "/%s", drive->name);
	return path;
}

/* The serial number follows from the name. */
void drive_add(struct drive *drive, const char *model)
{
	static unsigned int made;
	char path[PATH_MAX];

	*drive = (struct drive){ 0 };
	snprintf(drive->name, sizeof(drive->name), "rules-%d-%u", getpid(), made++);
	if (mkdir(directory_of(drive, path), 0755))
		err(1, "%s", path);
	drive->directory = must_open(path, O_PATH);
	drive_tell(drive, "model", model);
	drive_tell(drive, "live", "1");
	find_nodes(drive);
}

void drive_remove(struct drive *drive)
{
	char path[PATH_MAX];

	if (!drive->link_down)
		close(drive->in_flight);
	close(drive->directory);
	if (rmdir(directory_of(drive, path)))
		err(1, "%s", path);
}

void drive_load(const struct drive *drive, const struct cartridge *cartridge, bool protected)
{
	char text[2 * WORD_LEN];

	snprintf(text, sizeof(text), "%s%s", protected ? "ro " : "", cartridge->path);
	drive_tell(drive, "load", text);
}

/* This writes what is in the drive's buffer. */
void drive_unload(const struct drive *drive)
{
	drive_tell(drive, "unload", "force");
}

struct place drive_place(const struct drive *drive)
{
	struct place place = { .zone = NOWHERE };
	char text[WORD_LEN], *rest;

	ask(drive, "position", text);
	if (!*text)
		return place;
	place.zone = (int)strtol(text, &rest, 10);
	place.block = strtoll(rest, &rest, 10);
	place.buffered = (int)strtol(rest, NULL, 10);
	if (place.zone >= MAX_ZONES)
		errx(1, "the tape is in zone %d, where no step sends it", place.zone);
	return place;
}

bool drive_is_armed(const struct drive *drive)
{
	char text[WORD_LEN];

	ask(drive, "inject", text);
	return *text;
}

/* A fault that is armed would hit the scan, so the link's return clears it. */
void drive_set_link(struct drive *drive, enum link link)
{
	if (drive->link_down == (link == LINK_DOWN))
		return;
	drive->link_down = link == LINK_DOWN;
	drive_tell(drive, "inject", drive->link_down ? "link-down" : "clear");
	if (drive->link_down)
		close(drive->in_flight);
	else
		find_nodes(drive);
}

/* A write can return while its command runs. Waiting for it makes a sequence repeatable. */
void drive_await_writes(const struct drive *drive)
{
	char count;

	while (!drive->link_down && pread(drive->in_flight, &count, 1, 0) == 1 && count != '0')
		sched_yield();
}

void drive_reset_by_sg(const struct drive *drive, enum sg_reset kind)
{
	static const int codes[] = {
		[SG_RESET_DEVICE]	= SG_SCSI_RESET_DEVICE,
		[SG_RESET_TARGET]	= TARGET_RESET,
		[SG_RESET_BUS]		= SG_SCSI_RESET_BUS,
		[SG_RESET_HOST]		= SG_SCSI_RESET_HOST,
	};
	const int fd = must_open(drive->sg, O_RDWR);
	int code = codes[kind] | RESET_NO_ESCALATE;

	must(try_ioctl(fd, SG_SCSI_RESET, &code), "SG_SCSI_RESET");
	close(fd);
}
