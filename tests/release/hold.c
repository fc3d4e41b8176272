/* hold FILE [alone]: keeps a file open on Windows as Excel does, or without sharing it, until standard input ends. */
#include <stdio.h>
#include <windows.h>

int main(int count, char **arguments) {
    DWORD sharing = count > 2 ? 0 : FILE_SHARE_READ;
    if (CreateFileA(arguments[1], GENERIC_READ | GENERIC_WRITE, sharing, NULL, OPEN_EXISTING, 0, NULL) ==
        INVALID_HANDLE_VALUE) {
        return 1;
    }
    puts("held");
    fflush(stdout);
    getchar();
    return 0;
}
