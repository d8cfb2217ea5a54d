/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The modules are written against the 6.12 API. This file, included before
 * each source file, adapts other kernels to it. Every HAVE_NAME comes from
 * compiling probes/name.c, never from a version number, because vendors
 * backport. A header that a kernel lacks goes into fallback/, and a call whose
 * arguments changed is adapted in wrap/, after the header that declares it.
 */
#ifndef _ST_ALP_COMPAT_H
#define _ST_ALP_COMPAT_H

#ifndef HAVE_CLASS_INTERFACE_ONE_ARG
/* Before 6.4, add_dev() and remove_dev() have a second argument. */
#define CLASS_INTERFACE_ARGS(dev) dev, struct class_interface *intf
#endif

#ifndef HAVE_ITER_DEST
/* These came in 6.2, and later to the stable 6.1. */
#define ITER_SOURCE WRITE
#define ITER_DEST READ
#endif

#ifdef HAVE_END_IO_BATCH
#define RQ_END_IO_ARGS(rq, status) rq, status, const struct io_comp_batch *batch
#endif

#ifdef HAVE_SCSI_QC_STATUS
#define QUEUECOMMAND_STATUS enum scsi_qc_status
#endif

#ifdef HAVE_RESERVE_6
#define RESERVE RESERVE_6
#define RELEASE RELEASE_6
#endif

#endif /* _ST_ALP_COMPAT_H */
