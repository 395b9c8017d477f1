// SPDX-License-Identifier: GPL-2.0-only
/*
 * An external memory bus. Its ports lie where QEMU has no device, so each access
 * aborts. A kprobe takes the place of the kernel's handler for such aborts, and
 * carries out the load or store as a bus cycle.
 */

#include <linux/kprobes.h>
#include <linux/mm.h>

#include "board.h"

#define DATA_PORT 4

struct access {
	unsigned long *value;
	bool load;
	u32 bits;
};

#ifdef CONFIG_ARM64
#define ABORT_HANDLER "do_sea"

static struct access decode(struct pt_regs *regs, u32 instruction)
{
	static unsigned long zero_register;
	u32 number = instruction & 31;

	zero_register = 0;

	return (struct access) {
		.value = number == 31 ? &zero_register : (unsigned long *)&regs->regs[number],
		.load = instruction & BIT(22),
		.bits = 8 << (instruction >> 30),
	};
}

static void return_zero(struct pt_regs *regs)
{
	regs->regs[0] = 0;
	regs->pc = ptrauth_strip_kernel_insn_pac(regs->regs[30]);
}
#else
#define ABORT_HANDLER "do_bad"

static struct access decode(struct pt_regs *regs, u32 instruction)
{
	bool halfword = !(instruction & BIT(26));

	return (struct access) {
		.value = &regs->uregs[instruction >> 12 & 15],
		.load = instruction & BIT(20),
		.bits = halfword ? 16 : instruction & BIT(22) ? 8 : 32,
	};
}

static void return_zero(struct pt_regs *regs)
{
	regs->uregs[0] = 0;
	instruction_pointer_set(regs, regs->uregs[14]);
}
#endif

static struct panel_socket *socket_at(unsigned long address)
{
	unsigned long frame = vmalloc_to_pfn((void *)address);
	struct panel_socket *socket;

	list_for_each_entry(socket, &board_sockets, link) {
		if (socket->parallel.address && PHYS_PFN(socket->parallel.address) == frame)
			return socket;
	}

	return NULL;
}

/* The handler's first argument is the address, and its third the registers at the abort. */
static int take_abort(struct kprobe *probe, struct pt_regs *regs)
{
	struct pt_regs *aborted = (struct pt_regs *)regs_get_register(regs, 2 * sizeof(long));
	unsigned long address = regs_get_register(regs, 0);
	u32 dc = address & DATA_PORT ? TRACE_CYCLE_DC : 0;
	struct panel_socket *socket;
	struct access access;

	if (user_mode(aborted) || !is_vmalloc_addr((void *)address))
		return 0;
	socket = socket_at(address);
	if (!socket)
		return 0;

	access = decode(aborted, *(u32 *)instruction_pointer(aborted));
	WARN_ONCE(access.bits != socket->parallel.width, "a %u-bit access to a %u-bit bus\n",
		  access.bits, socket->parallel.width);
	if (access.load)
		*access.value = parallel_access(socket, dc | TRACE_CYCLE_READ);
	else
		parallel_access(socket, dc | (*access.value & (BIT(socket->parallel.width) - 1)));

	instruction_pointer_set(aborted, instruction_pointer(aborted) + sizeof(u32));
	return_zero(regs);

	return 1;
}

/* A probe without one may be turned into a jump, which cannot leave the function. */
static void keep_unoptimised(struct kprobe *probe, struct pt_regs *regs, unsigned long flags)
{
}

static struct kprobe abort_probe = {
	.symbol_name = ABORT_HANDLER,
	.pre_handler = take_abort,
	.post_handler = keep_unoptimised,
};

int mmio_init(void)
{
	struct panel_socket *socket;

	list_for_each_entry(socket, &board_sockets, link) {
		if (socket->parallel.address)
			return register_kprobe(&abort_probe);
	}

	return 0;
}
