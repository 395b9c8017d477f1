/* SPDX-License-Identifier: GPL-2.0-only */
/* Shorthands for the firmware's __overrides__ on the node labelled "panel". */

#define QUOTE(text)	#text

/* Add an active-high GPIO, which the node lacks unless the parameter is given. */
#define ADD_GPIO(property)					\
	<&panel>, QUOTE(property:0=), <&gpio>,			\
	<&panel>, QUOTE(property:4),				\
	<&panel>, QUOTE(property:8=0)
