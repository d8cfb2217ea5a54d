// SPDX-License-Identifier: GPL-2.0
/* The module's directory in configfs. */
#include <ctype.h>
#include <fcntl.h>
#include <limits.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/mount.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tool.h"

#define NAME_LEN_MAX	64

/* modprobe is often not on the PATH of whoever runs sudo. */
static int run_modprobe(const char *module, const char *parameter)
{
	const char *const argv[] = { "modprobe", module, parameter, NULL };
	int status;
	pid_t pid;

	if (posix_spawnp(&pid, argv[0], NULL, NULL, (char *const *)argv, environ) &&
	    posix_spawn(&pid, "/sbin/modprobe", NULL, NULL, (char *const *)argv, environ))
		return -1;
	return waitpid(pid, &status, 0) == pid && !status ? 0 : -1;
}

static bool exists(const char *path)
{
	return !access(path, F_OK);
}

bool configfs_ready(void)
{
	if (!exists(CONFIG_ROOT) && exists("/sys/module/tapesim"))
		mount("configfs", "/sys/kernel/config", "configfs",
		      MS_NOSUID | MS_NODEV | MS_NOEXEC, NULL);
	return exists(CONFIG_ROOT);
}

int module_load(void)
{
	if (!exists("/sys/module/tapesim") && run_modprobe("tapesim", "drives=0")) {
		complain("cannot load the tapesim module; %s",
			 geteuid() ? "only root can" : "is it installed for this kernel?");
		return -1;
	}
	if (!configfs_ready()) {
		complain("cannot mount configfs on /sys/kernel/config");
		return -1;
	}
	if (!exists("/sys/bus/scsi/drivers/st") && run_modprobe("st", NULL)) {
		complain("cannot load st, the SCSI tape driver");
		return -1;
	}
	/* A drive works without sg. */
	if (!exists("/sys/class/scsi_generic"))
		run_modprobe("sg", NULL);
	return 0;
}

int drive_check_name(const char *name)
{
	size_t len = 0;

	while (isalnum((unsigned char)name[len]) || (len && name[len] && strchr("-_.", name[len])))
		len++;
	if (len && len <= NAME_LEN_MAX && !name[len])
		return 0;
	complain("'%s' cannot name a drive: use up to %d letters, digits, '-', '_' and '.'",
		 name, NAME_LEN_MAX);
	return -1;
}

bool drive_is_live(const char *name)
{
	char value[ATTR_SIZE];

	return configfs_ready() && !attr_read(name, "live", value) && !strcmp(value, "1");
}

int drive_require(const char *name)
{
	if (drive_check_name(name))
		return -1;
	if (drive_is_live(name))
		return 0;
	complain_as("no-drive", "there is no drive '%s'; tapesim list shows the drives", name);
	return -1;
}

static int attr_open(const char *name, const char *attr, int flags)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), CONFIG_ROOT "/%s/%s", name, attr);
	return open(path, flags | O_CLOEXEC);
}

/* The value comes without its last newline, and is empty on failure. */
int attr_read(const char *name, const char *attr, char value[ATTR_SIZE])
{
	int fd = attr_open(name, attr, O_RDONLY);
	ssize_t len;

	value[0] = '\0';
	if (fd < 0)
		return -1;
	len = read(fd, value, ATTR_SIZE - 1);
	close(fd);
	if (len < 0)
		return -1;
	value[len - (len && value[len - 1] == '\n')] = '\0';
	return 0;
}

int attr_write(const char *name, const char *attr, const char *value)
{
	char text[ATTR_SIZE];
	int len = snprintf(text, sizeof(text), "%s\n", value), fd, err;

	if (len >= ATTR_SIZE - 1) {
		complain("%s: the argument is too long", name);
		return -1;
	}
	fd = attr_open(name, attr, O_WRONLY);
	if (fd < 0) {
		complain("%s: %s%s", name, strerror(errno),
			 errno == EACCES ? "; only root can change a drive" : "");
		return -1;
	}
	err = write(fd, text, len) == len ? 0 : errno;
	close(fd);
	if (!err)
		return 0;
	attr_read(name, "error", text);
	complain("%s: %s", name, text[0] ? text : strerror(err));
	return -1;
}

/* The directories of the module's own drives stay; they only stop being live. */
int drive_delete(const char *name)
{
	int err = attr_write(name, "live", "0");
	char path[PATH_MAX];

	if (drive_is_live(name))
		return -1;
	snprintf(path, sizeof(path), CONFIG_ROOT "/%s", name);
	if (!rmdir(path) || errno == EPERM)
		return err;
	complain("cannot remove %s: %s", path, strerror(errno));
	return -1;
}

/* Writes a file of a live drive. Returns an exit status. */
int drive_set(const char *name, const char *attr, const char *value)
{
	return drive_require(name) || attr_write(name, attr, value) ? STATUS_FAILED : 0;
}
