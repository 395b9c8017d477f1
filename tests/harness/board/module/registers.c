// SPDX-License-Identifier: GPL-2.0-only
/*
 * Registers that a driver maps. They lie where QEMU has no device, so each access
 * aborts. A kprobe takes the place of the kernel's handler for such aborts, and hands
 * the load or store to a model.
 */

#include <linux/io.h>
#include <linux/kprobes.h>
#include <linux/mm.h>

#include "board.h"

#define ABORT_TIMINGS 16

static LIST_HEAD(all_registers);
static DEFINE_MUTEX(all_registers_lock);

/* What an abort takes before take_abort() reads the clock, and after it last does. */
static u32 way_in_ns, way_out_ns;
static u64 entered_ns;

struct operand {
	unsigned long *value;
	bool load;
	u32 bits;
};

#ifdef CONFIG_ARM64
#define ABORT_HANDLER "do_sea"

static struct operand decode(struct pt_regs *regs, u32 instruction)
{
	static unsigned long zero_register;
	u32 number = instruction & 31;

	zero_register = 0;

	return (struct operand) {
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

static struct operand decode(struct pt_regs *regs, u32 instruction)
{
	bool halfword = !(instruction & BIT(26));

	return (struct operand) {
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

static struct registers *registers_at(phys_addr_t address)
{
	struct registers *registers;

	list_for_each_entry(registers, &all_registers, link) {
		if (address - registers->address < registers->size)
			return registers;
	}

	return NULL;
}

/* The handler's first argument is the address, and its third the registers at the abort. */
static int take_abort(struct kprobe *probe, struct pt_regs *regs)
{
	struct pt_regs *aborted = (struct pt_regs *)regs_get_register(regs, 2 * sizeof(long));
	void *pointer = (void *)regs_get_register(regs, 0);
	struct registers *registers;
	struct operand operand;
	struct access access;
	phys_addr_t address;

	entered_ns = ktime_get_ns();
	if (user_mode(aborted) || !is_vmalloc_addr(pointer))
		return 0;
	address = PFN_PHYS(vmalloc_to_pfn(pointer)) + offset_in_page(pointer);
	registers = registers_at(address);
	if (!registers)
		return 0;

	operand = decode(aborted, *(u32 *)instruction_pointer(aborted));
	WARN_ONCE(operand.bits != registers->bits, "a %u-bit access to a %u-bit bus\n",
		  operand.bits, registers->bits);
	access = (struct access) {
		.offset = address - registers->address,
		.load = operand.load,
		.value = operand.load ? 0 : *operand.value,
		.time_ns = model_time_enter(entered_ns, way_in_ns),
	};
	registers->access(registers, &access);
	if (operand.load)
		*operand.value = access.value;

	instruction_pointer_set(aborted, instruction_pointer(aborted) + sizeof(u32));
	return_zero(regs);
	model_time_leave(access.time_ns, way_out_ns);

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

static void ignore_access(struct registers *registers, struct access *access)
{
}

/* Borrows an address, before its model listens there. */
static int time_an_abort(phys_addr_t address)
{
	struct registers scratch = {
		.address = address, .size = sizeof(u32), .bits = 32, .access = ignore_access,
	};
	void __iomem *word = ioremap(address, scratch.size);
	u64 way_in = U32_MAX, way_out = U32_MAX;

	if (!word)
		return -ENOMEM;

	list_add(&scratch.link, &all_registers);
	for (int i = 0; i < ABORT_TIMINGS; i++) {
		u64 start = ktime_get_ns(), end;

		writel_relaxed(0, word);
		end = ktime_get_ns();
		way_in = min(way_in, entered_ns - start);
		way_out = min(way_out, end - model_time_left());
	}
	list_del(&scratch.link);
	iounmap(word);

	way_in_ns = way_in - min_t(u64, way_in, clock_read_ns);
	way_out_ns = way_out - min_t(u64, way_out, clock_read_ns);

	return 0;
}

/* Stores the low half at the offset in the high half, as a driver would. */
static int poke_write(void *data, u64 value)
{
	struct registers *registers = data;
	u32 offset = upper_32_bits(value);
	void __iomem *word;

	if (offset >= registers->size || offset % sizeof(u32))
		return -EINVAL;
	word = ioremap(registers->address + offset, sizeof(u32));
	if (!word)
		return -ENOMEM;

	writel(lower_32_bits(value), word);
	iounmap(word);

	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(poke_fops, NULL, poke_write, "%llu\n");

/* @controls: where to put a "poke" control, or NULL */
int registers_add(struct registers *registers, struct dentry *controls)
{
	int ret = 0;

	mutex_lock(&all_registers_lock);
	if (list_empty(&all_registers))
		ret = register_kprobe(&abort_probe) ?: time_an_abort(registers->address);
	if (!ret)
		list_add(&registers->link, &all_registers);
	mutex_unlock(&all_registers_lock);

	if (controls)
		debugfs_create_file_unsafe("poke", 0200, controls, registers, &poke_fops);

	return ret;
}
