/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Wire constants of the StorageTek T10000's ALP and SSA features.
 *
 * Each has a grade: [D] documented by the vendor ("p.N" is a page of the
 * T10000 Fibre Channel Interface Reference Manual, E20425-06), [I] inferred
 * from documented facts, [P] provisional, our own choice. None has been
 * checked against a physical drive. See Documentation/wire-format.rst.
 *
 * Constants only: an encoder shared by the driver and the simulator would
 * hide its own mistakes.
 */
#ifndef _SCSI_T10000_H
#define _SCSI_T10000_H

/* Standard INQUIRY */
#define T10K_INQ_FEATURES		55	/* [D p.49] */
#define T10K_INQ_ALP			0x20	/* [D p.274] */
#define T10K_INQ_ENCRYPTION		0x10	/* [D p.49] */
#define T10K_INQ_LIBRARY		0x08	/* [D p.49] */
#define T10K_INQ_VOLSAFE		0x04	/* [D p.49] */
#define T10K_INQ_COMPRESSION		0x02	/* [D p.49] */

/* Fixed-format sense data [D p.190] */
#define T10K_SENSE_TAPE_TYPE		24
#define T10K_SENSE_VOLSAFE		0x02

/* ALPs on a cartridge [D p.273] */
#define T10K_B_ALPS			192
#define T10K_C_ALPS			480
#define T10K_D_ALPS			600

/* The ALP bit of the control byte: it exists [D], and is bit 6 [I] */
#define T10K_CONTROL_ALP		0x40

/* Locate ALP [D p.278] */
#define T10K_OP_LOCATE			0x2b	/* [I] */
#define T10K_LOCATE_CP			0x02	/* in byte 1 */
#define T10K_LOCATE_ALP			7	/* two bytes */

/* Report current ALP: the short form of READ POSITION [D p.279-280] */
#define T10K_POSITION_LEN		20
#define T10K_POSITION_ALP		1	/* MSB [D], LSB in byte 2 [I] */
#define T10K_POSITION_BLOCK		4	/* four bytes */

/* Start new logical volume: FORMAT MEDIUM [D p.277] */
#define T10K_OP_FORMAT_MEDIUM		0x04
#define T10K_FORMAT_NEW_VOLUME		0x08	/* in byte 2 */

/* Search [D p.281] */
#define T10K_OP_SEARCH			0xc5
#define T10K_SEARCH_CDB_LEN		12
#define T10K_SEARCH_OFFSET		2	/* three bytes */
#define T10K_SEARCH_FLAGS		5
#define T10K_SEARCH_LENGTH		8	/* two bytes */
#define T10K_SEARCH_MAX_PATTERN		1024
#define T10K_SEARCH_SOFM		0x10	/* [I] stop on filemark */
#define T10K_SEARCH_DBOE		0x01	/* [I] compare at the offset only */

/* ASC << 8 | ASCQ. The codes are [D p.274]; which event gives which is [I]. */
#define T10K_ASC_NOT_WRITABLE		0x3005
#define T10K_ASC_BEFORE_VOLUME		0x3b0c
#define T10K_ASC_SEQUENCE		0x3c00
#define T10K_ASC_SEQUENCE_SPC		0x2c00	/* [I] 3Ch may be a misprint */
#define T10K_ASC_LOCKED			0x2700	/* [P] with DATA PROTECT */

/* Link values other than an ALP's number [D] */
#define T10K_LINK_UNLINKED		0xffff
#define T10K_LINK_UNUSED		0xfffe
#define T10K_LINK_UNKNOWN		0xfffd
#define T10K_LINK_BLANK			0xfffc

/* The ALP Control mode page exists [D p.274] */
#define T10K_PAGE_CODE			0x11
#define T10K_PAGE_SUBPAGE		0xe0

/* Its whole layout is [P]: a real drive will not speak it. */
#define T10K_PAGE_SENSE_LEN		2192
#define T10K_PAGE_SELECT_LEN		144
#define T10K_PAGE_SIGNATURE		"ALPp"
#define T10K_PAGE_OFF_SIGNATURE		4
#define T10K_PAGE_OFF_FLAGS		8	/* the action, in MODE SELECT */
#define T10K_PAGE_OFF_COUNT		10
#define T10K_PAGE_OFF_SIZE_KIB		12
#define T10K_PAGE_OFF_MAP		16
#define T10K_PAGE_OFF_LINKS		144
#define T10K_PAGE_MAP_LEN		128
#define T10K_PAGE_LINKS			1024
#define T10K_PAGE_ALP_TAPE		0x01
#define T10K_PAGE_ALP0_WRITTEN		0x02
#define T10K_PAGE_CONVERT		1
#define T10K_PAGE_REVERT		2
#define T10K_PAGE_SET_MASK		3
#define T10K_PAGE_SET_LOCKS		4

#endif /* _SCSI_T10000_H */
