/* The regions are the budgets: the link fails past 128 KiB of program or 12 KiB of static RAM. */
MEMORY
{
  FLASH   : ORIGIN = 0x00000000, LENGTH = 128K
  STORAGE : ORIGIN = 0x00020000, LENGTH = 127K
  ORDER   : ORIGIN = 0x0003FC00, LENGTH = 1K
  RAM     : ORIGIN = 0x20000000, LENGTH = 12K
}

/* The stack has all that the statics leave of the chip's 16 KiB. */
_stack_start = ORIGIN(RAM) + 16K;
