// SPDX-License-Identifier: GPL-2.0
/* Persistent reservations, as SPC-3 gives them. */
#include "rig.h"

#define CONFLICT	0x18

enum out_action { REGISTER, TAKE, GIVE_UP, CLEAR, PREEMPT, PREEMPT_ABORT, REGISTER_IGNORE };
enum in_action { KEYS, RESERVATION, CAPABILITIES, FULL_STATUS };

static u32 out(struct kunit *test, enum out_action action, u8 type, u64 key, u64 new_key)
{
	memset(RIG->data, 0, 24);
	put_unaligned_be64(key, RIG->data);
	put_unaligned_be64(new_key, RIG->data + 8);
	return data_out(24, "5f %02x %02x 0000 00000018 00", action, type);
}

static u32 in(struct kunit *test, enum in_action action)
{
	return data_in(256, "5e %02x 00 00 00 00 00 0100 00", action);
}

static void register_reserve_release(struct kunit *test)
{
	start("lto5");
	IS(out(test, TAKE, 3, 0, 0), CONFLICT);
	IS(out(test, REGISTER, 0, 5, 6), CONFLICT);
	GOOD(out(test, REGISTER_IGNORE, 0, 5, 0xabc));
	IS(out(test, TAKE, 3, 5, 0), CONFLICT);
	IS(out(test, TAKE, 2, 0xabc, 0), 0x052400);
	GOOD(out(test, TAKE, 3, 0xabc, 0));
	GOOD(out(test, TAKE, 3, 0xabc, 0));
	IS(out(test, TAKE, 6, 0xabc, 0), CONFLICT);
	GOOD(put(test, 1, 10, 0));

	GOOD(in(test, KEYS));
	DATA_IS(0, "00000001 00000008 0000000000000abc");
	GOOD(in(test, RESERVATION));
	DATA_IS(0, "00000001 00000010 0000000000000abc 00000000 00 03 0000");
	GOOD(in(test, CAPABILITIES));
	DATA_IS(0, "0008 00 80 48 00");
	GOOD(in(test, FULL_STATUS));
	DATA_IS(0, "00000001 00000030 0000000000000abc 00000000 01 03 00000000 0001 00000018");

	IS(out(test, GIVE_UP, 6, 0xabc, 0), 0x052604);
	GOOD(out(test, GIVE_UP, 3, 0xabc, 0));
	GOOD(in(test, RESERVATION));
	DATA_IS(0, "00000001 00000000");
	GOOD(out(test, REGISTER, 0, 0xabc, 0));
	GOOD(in(test, KEYS));
	DATA_IS(0, "00000002 00000000");

	IS(data_out(23, "5f 06 00 0000 00000017 00"), 0x051a00);
	memset(RIG->data, 1, 24);	/* APTPL */
	IS(data_out(24, "5f 06 00 0000 00000018 00"), 0x052600);
}

static void only_power_clears_them(struct kunit *test)
{
	start("t10000c");
	GOOD(out(test, REGISTER, 0, 0, 7));
	GOOD(out(test, TAKE, 6, 7, 0));
	IS(reset(test, TS_RESET_BUS), 0x062902);
	GOOD(in(test, RESERVATION));
	DATA_IS(4, "00000010 0000000000000007 00000000 00 06");
	IS(reset(test, TS_RESET_POWER), 0x062901);
	GOOD(in(test, KEYS));
	DATA_IS(0, "00000000 00000000");
}

static void the_two_kinds_exclude_each_other(struct kunit *test)
{
	start("t10000c");
	GOOD(send("16 00 00 00 00 00"));
	IS(in(test, KEYS), CONFLICT);
	IS(out(test, REGISTER, 0, 0, 7), CONFLICT);
	GOOD(send("17 00 00 00 00 00"));
	GOOD(out(test, REGISTER, 0, 0, 7));
	IS(send("16 00 00 00 00 00"), CONFLICT);
	GOOD(out(test, CLEAR, 0, 7, 0));
	GOOD(send("16 00 00 00 00 00"));
}

static void another_host_is_preempted(struct kunit *test)
{
	start("lto8");
	IS(inject(test, "reserved=0"), -EINVAL);
	GOOD(inject(test, "reserved=abc"));
	IS(send(REWIND), CONFLICT);
	GOOD(inject(test, "clear"));
	GOOD(send(REWIND));

	GOOD(inject(test, "reserved=def"));
	IS(reset(test, TS_RESET_LU), 0x062903);
	GOOD(send(TEST_READY));
	IS(put(test, 1, 10, 0), CONFLICT);
	IS(send(REWIND), CONFLICT);
	GOOD(out(test, REGISTER, 0, 0, 7));
	IS(out(test, TAKE, 3, 7, 0), CONFLICT);
	GOOD(out(test, GIVE_UP, 3, 7, 0));
	GOOD(in(test, FULL_STATUS));
	DATA_IS(4, "00000060 0000000000000007 00000000 00 00");
	DATA_IS(56, "0000000000000def 00000000 01 03");

	IS(out(test, PREEMPT, 3, 7, 0xdee), CONFLICT);
	GOOD(out(test, PREEMPT_ABORT, 3, 7, 0xdef));
	GOOD(put(test, 1, 10, 0));
	GOOD(in(test, FULL_STATUS));
	DATA_IS(4, "00000030 0000000000000007 00000000 01 03");
	IS(inject(test, "reserved=def"), -EBUSY);
}

static struct kunit_case reservations_cases[] = {
	KUNIT_CASE(register_reserve_release),
	KUNIT_CASE(only_power_clears_them),
	KUNIT_CASE(the_two_kinds_exclude_each_other),
	KUNIT_CASE(another_host_is_preempted),
	{}
};

TAPESIM_SUITE(reservations);
