// SPDX-License-Identifier: GPL-2.0
/* Make the system call that a step stands for. */
#include <linux/capability.h>
#include <scsi/scsi.h>
#include <scsi/sg.h>
#include <sys/resource.h>
#include <sys/syscall.h>

#include "rig.h"

#define MAX_TRANSFER	65536
#define SG_BYTES	1024
#define LAYOUT_BYTES	16000

/* From <linux/mtio.h> */
#define SET_TIMEOUT		0x70000000
#define SET_LONG_TIMEOUT	0x70100000
#define SET_CLEANING		0x80000000

static uint8_t transfer[MAX_TRANSFER + PAGE] __attribute__((aligned(PAGE)));

static struct result result_of(long value)
{
	return (struct result){ .value = value, .error = value < 0 ? errno : 0 };
}

/* Root could lock memory past any limit. */
void prepare_memory_limits(void)
{
	struct __user_cap_header_struct header = { .version = _LINUX_CAPABILITY_VERSION_3 };
	struct __user_cap_data_struct sets[_LINUX_CAPABILITY_U32S_3];
	const struct rlimit one_byte = { 1, 1 };

	if (syscall(SYS_capget, &header, sets))
		err(1, "capget");
	sets[0].effective &= ~CAP_TO_MASK(CAP_IPC_LOCK);
	if (syscall(SYS_capset, &header, sets) || setrlimit(RLIMIT_MEMLOCK, &one_byte))
		err(1, "cannot limit locked memory");
}

/* Under either limit the process can map no further page. */
static void limit_memory(enum memory memory, bool on)
{
	const struct rlimit space = { on ? 0 : RLIM_INFINITY, RLIM_INFINITY };

	if (memory == MEMORY_NO_SPACE && setrlimit(RLIMIT_AS, &space))
		err(1, "setrlimit");
	if (memory == MEMORY_LOCKED && (on ? mlockall(MCL_FUTURE) : munlockall()))
		err(1, "mlockall");
}

/* The rest is noise, so that compression does not make the tape longer. */
void fill_with_tag(void *bytes, size_t len, uint32_t tag)
{
	static uint32_t noise[MAX_TRANSFER / sizeof(uint32_t)];
	uint64_t random = 1;
	size_t i;

	if (!noise[1])
		for (i = 0; i < ARRAY_SIZE(noise); i++)
			noise[i] = next_random(&random);
	memcpy(bytes, noise, len);
	for (i = 0; i + sizeof(tag) <= len; i += TAG_SPACING)
		memcpy((uint8_t *)bytes + i, &tag, sizeof(tag));
}

static struct result read_or_write(struct program *program, const struct step *step)
{
	const size_t len = step->arg[0];
	uint8_t *bytes = transfer + (step->arg[1] == UNALIGNED);
	void *given = step->arg[1] == UNMAPPED ? (void *)PAGE : bytes;
	struct result result;

	if (len > MAX_TRANSFER)
		errx(2, "a transfer is at most %d bytes", MAX_TRANSFER);
	if (step->kind == WRITE) {
		fill_with_tag(bytes, len, ++program->tag);
		return result_of(write(program->fd, given, len));
	}
	result = result_of(read(program->fd, given, len));
	if (result.value > 0)
		result.data = hash_bytes(bytes, result.value);
	return result;
}

/* Without a cartridge, a blocking open would wait for minutes. */
static struct result open_node(struct program *program, const struct step *step)
{
	static const int modes[] = {
		[READ_WRITE] = O_RDWR, [READ_ONLY] = O_RDONLY, [WRITE_ONLY] = O_WRONLY,
	};
	int flags = modes[step->arg[0]];

	if (step->arg[1] == NONBLOCKING || drive_place(program->drive).zone == NOWHERE)
		flags |= O_NONBLOCK;
	program->fd = open(program->node, flags);
	return result_of(program->fd < 0 ? -1 : 0);
}

static struct result close_node(struct program *program)
{
	const int fd = program->fd;

	program->fd = -1;
	return result_of(close(fd));
}

static struct result tape_op(int fd, int op, unsigned int count)
{
	struct mtop mtop = { .mt_op = (short)op, .mt_count = (int)count };

	return result_of(ioctl(fd, MTIOCTOP, &mtop));
}

static unsigned int default_code(const struct step *step)
{
	static const unsigned int codes[] = {
		[DEF_BLOCK_SIZE]	= MT_ST_DEF_BLKSIZE,
		[DEF_DENSITY]		= MT_ST_DEF_DENSITY,
		[DEF_COMPRESSION]	= MT_ST_DEF_COMPRESSION,
		[DEF_BUFFERING]		= MT_ST_DEF_DRVBUFFER,
		[DEF_TIMEOUT]		= SET_TIMEOUT,
		[DEF_LONG_TIMEOUT]	= SET_LONG_TIMEOUT,
		[DEF_CLEANING]		= SET_CLEANING,
		[DEF_THRESHOLD]		= MT_ST_WRITE_THRESHOLD,
	};
	const unsigned int field = step->arg[0] == DEF_BLOCK_SIZE ? ~MT_ST_OPTIONS :
								    MT_ST_CLEAR_DEFAULT;

	return codes[step->arg[0]] | (step->arg[1] & field);
}

static uint8_t cdb_length(uint8_t opcode)
{
	if (opcode >= 0x80)
		return 16;
	return opcode >= 0x20 ? 10 : 6;
}

/* The value is the host byte, the status, sense byte 2, the ASC and the ASCQ. */
struct result send_cdb(int fd, const uint8_t *cdb, int direction, void *data, size_t len)
{
	uint8_t sense[32] = { 0 };
	struct sg_io_hdr io = {
		.interface_id = 'S',
		.dxfer_direction = direction,
		.cmd_len = cdb_length(cdb[0]),
		.mx_sb_len = sizeof(sense),
		.dxfer_len = len,
		.dxferp = data,
		.cmdp = (uint8_t *)cdb,
		.sbp = sense,
		.timeout = 600000,
	};
	struct result result = result_of(ioctl(fd, SG_IO, &io));

	if (result.error)
		return result;
	result.value = (long)io.host_status << 32 | (long)io.status << 24 | sense[2] << 16 |
		       sense[12] << 8 | sense[13];
	result.refused = result.value;
	return result;
}

static struct result sg_command(struct program *program, const struct step *step)
{
	const uint8_t count = step->arg[1], sign = step->arg[1] < 0 ? 0xff : 0;
	const struct {
		uint8_t cdb[16];
		size_t len;
	} commands[] = {
		[SG_TEST_READY]	= { { 0x00 }, 0 },
		[SG_INQUIRY]	= { { 0x12, 0, 0, 0, 36 }, 36 },
		/* Only as far as the block number: the rest depends on the buffer. */
		[SG_POSITION]	= { { 0x34 }, 20 },
		[SG_REWIND]	= { { 0x01 }, 0 },
		[SG_LOCATE]	= { { 0x2b, 0, 0, 0, 0, 0, count }, 0 },
		[SG_PARTITION]	= { { 0x2b, 0x02, 0, 0, 0, 0, count, 0, step->arg[2] }, 0 },
		[SG_SPACE]	= { { 0x11, 0, sign, sign, count }, 0 },
		[SG_FLUSH]	= { { 0x10 }, 0 },
		[SG_READ]	= { { 0x08, 0, 0, SG_BYTES >> 8 }, SG_BYTES },
		[SG_WRITE]	= { { 0x0a, 0, 0, SG_BYTES >> 8 }, SG_BYTES },
		[SG_FILEMARK]	= { { 0x10, 0, 0, 0, 1 }, 0 },
		[SG_VERIFY]	= { { 0x8f, 0, 0, step->arg[2], [11] = count, 0, SG_BYTES >> 8 }, 0 },
	};
	const size_t len = commands[step->arg[0]].len;
	int direction = len ? SG_DXFER_FROM_DEV : SG_DXFER_NONE;
	struct result result;

	memset(transfer, 0, len);
	if (step->arg[0] == SG_WRITE) {
		direction = SG_DXFER_TO_DEV;
		fill_with_tag(transfer, len, ++program->tag);
	}
	result = send_cdb(program->fd, commands[step->arg[0]].cdb, direction, transfer, len);
	if (len && !result.error && !result.refused)
		result.data = hash_bytes(transfer, step->arg[0] == SG_POSITION ? 8 : len);
	return result;
}

static long odd_call(int fd, enum odd_call which)
{
	switch (which) {
	case ODD_UNKNOWN_IOCTL:
		return ioctl(fd, _IO('m', 0x30));
	case ODD_WRONG_SIZE:
		return ioctl(fd, _IOR('m', _IOC_NR(MTIOCGET), char), transfer);
	case ODD_NULL_OP:
		return ioctl(fd, MTIOCTOP, NULL);
	case ODD_NULL_GET:
		return ioctl(fd, MTIOCGET, NULL);
	case ODD_IDLUN:
		return ioctl(fd, SCSI_IOCTL_GET_IDLUN, transfer);
	case ODD_LSEEK:
		return lseek(fd, PAGE, SEEK_SET);
	case ODD_PREAD:
		return pread(fd, transfer, PAGE, 0);
	case ODD_FSYNC:
		return fsync(fd);
	default:
		return close(dup(fd));
	}
}

static struct result get_status(int fd)
{
	struct mtget status = { 0 };
	struct result result = result_of(ioctl(fd, MTIOCGET, &status));

	result.status = status;
	return result;
}

static long tell(int fd)
{
	struct mtpos position;

	return ioctl(fd, MTIOCPOS, &position) ? -1 : position.mt_blkno;
}

static long locate(const struct program *program, const struct step *step)
{
	static const uint32_t flags[] = {
		[TO_BLOCK] = MT_ALP_LOCATE_BLOCK, [TO_END] = MT_ALP_LOCATE_END,
	};
	struct mt_alp_locate arg = {
		.flags = flags[step->arg[1]] | (program->alp_tape ? 0 : MT_ALP_LOCATE_PARTITION),
		.alp = step->arg[0],
		.block = step->arg[2],
	};

	return ioctl(program->fd, MTALPLOCATE, &arg);
}

static long set_mask(const struct program *program, const struct step *step)
{
	static const uint32_t flags[] = {
		[MASK_SET]	= MT_ALP_MAP_SET,
		[MASK_RESTORE]	= MT_ALP_MAP_RESTORE,
		[MASK_CLEAR]	= MT_ALP_MAP_CLEAR,
	};
	struct mt_alp_mask arg = { .flags = flags[step->arg[0]] };
	int zone;

	if (!program->alp_tape)
		arg.flags |= MT_ALP_MAP_PARTITIONS;
	if (step->arg[2] == TIED)
		arg.flags |= MT_ALP_MAP_UNTIL_CLOSE;
	for (zone = 0; zone < MAX_ZONES; zone++)
		if (step->arg[1] & 1 << zone)
			map_add(arg.map, zone);
	return ioctl(program->fd, MTALPMASK, &arg);
}

static long search(int fd, uint32_t tag)
{
	struct mt_ssa_search arg = { .flags = MT_SSA_AT_OFFSET, .length = sizeof(tag) };

	memcpy(arg.pattern, &tag, sizeof(tag));
	return ioctl(fd, MTSSASEARCH, &arg);
}

static long set_layout(int fd, uint32_t count)
{
	struct mt_alp_layout arg = {
		.flags = MT_ALP_LAYOUT_SET | MT_ALP_LAYOUT_ERASE,
		.count = count,
	};
	uint32_t i;

	for (i = 0; i < count && i < MAX_ZONES; i++)
		arg.size[i] = i + 1 < count ? LAYOUT_BYTES : MT_ALP_SIZE_REST;
	return ioctl(fd, MTALPLAYOUT, &arg);
}

static struct result make_call(struct program *program, const struct step *step)
{
	const int fd = program->fd, first = step->arg[0];

	switch (step->kind) {
	case OPEN:
		return open_node(program, step);
	case CLOSE:
		return close_node(program);
	case READ:
	case WRITE:
		return read_or_write(program, step);
	case MT:
		return tape_op(fd, first, step->arg[1]);
	case SET:
		return tape_op(fd, MTSETDRVBUFFER, MT_ST_SETBOOLEANS | 1 << first);
	case UNSET:
		return tape_op(fd, MTSETDRVBUFFER, MT_ST_CLEARBOOLEANS | 1 << first);
	case OPTIONS:
		return tape_op(fd, MTSETDRVBUFFER, MT_ST_BOOLEANS | first);
	case DEFAULT:
		return tape_op(fd, MTSETDRVBUFFER, default_code(step));
	case GET:
		return get_status(fd);
	case TELL:
		return result_of(tell(fd));
	case SG:
		return sg_command(program, step);
	case ODD:
		return result_of(odd_call(fd, first));
	case FCNTL:
		return result_of(fcntl(fd, F_SETFL, first == NONBLOCKING ? O_NONBLOCK : 0));
	case LOCATE:
		return result_of(locate(program, step));
	case NEWVOL:
		return result_of(ioctl(fd, MTALPNEWVOL, &(struct mt_alp_newvol){ .alp = first }));
	case MASK:
		return result_of(set_mask(program, step));
	case SEARCH:
		return result_of(search(fd, first));
	case STATUS:
		return result_of(ioctl(fd, MTALPSTATUS, &(struct mt_alp_status){ 0 }));
	case LAYOUT:
		return result_of(set_layout(fd, first));
	default:
		errx(2, "this test has no faults");
	}
}

struct result call(struct program *program, const struct step *step)
{
	struct result result;

	limit_memory(program->memory, true);
	result = make_call(program, step);
	limit_memory(program->memory, false);
	if (step->kind == WRITE)
		drive_await_writes(program->drive);
	return result;
}

const char *result_text(const struct step *step, const struct result *result, char *text,
			size_t size)
{
	const struct mtget *status = &result->status;

	if (result->error)
		snprintf(text, size, "%s", errno_name(result->error));
	else if (step->kind == GET)
		snprintf(text, size, "partition %ld file %d block %d dsreg %lx gstat %lx erreg %lx",
			 status->mt_resid, status->mt_fileno, status->mt_blkno, status->mt_dsreg,
			 status->mt_gstat, status->mt_erreg);
	else if (result->refused)
		snprintf(text, size, "status %08lx", result->value);
	else if (result->data)
		snprintf(text, size, "%ld, data %08x", result->value, result->data);
	else
		snprintf(text, size, "%ld", result->value);
	return text;
}
