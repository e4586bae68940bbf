/* The nRF51822 of a BBC micro:bit, to which QEMU is told to give more RAM. */
MEMORY
{
    FLASH : ORIGIN = 0x00000000, LENGTH = 256K
    RAM   : ORIGIN = 0x20000000, LENGTH = 64K
}
