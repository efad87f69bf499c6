/* Stands in for the board. From this folder:
 *
 *     cargo build && cc main.c target/debug/libfirmware.a -o target/board && target/board
 */
#include <stdio.h>

int firmware_main(void);

void board_write(const char *bytes, size_t length) { fwrite(bytes, 1, length, stdout); }

int main(void) { return firmware_main(); }
