# SPDX-License-Identifier: GPL-2.0
#
# The engine's tests and benchmarks. ../build.mk includes this.
