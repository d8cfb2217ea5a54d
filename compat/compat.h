/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The modules are written against the 6.12 API. This file, included before
 * each source file, adapts other kernels to it. Every HAVE_NAME comes from
 * compiling probes/name.c, never from a version number, because vendors
 * backport. A header that a kernel lacks goes into fallback/.
 */
#ifndef _ST_ALP_COMPAT_H
#define _ST_ALP_COMPAT_H

#ifndef HAVE_CLASS_INTERFACE_ONE_ARG
/* Before 6.4, add_dev() and remove_dev() have a second argument. */
#define CLASS_INTERFACE_ARGS(dev) dev, struct class_interface *intf
#endif

#endif /* _ST_ALP_COMPAT_H */
