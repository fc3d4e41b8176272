/* The start of the tool (PROGRAM) or of an engine on Windows, and the few other things that NativeAOT's runtime expects
 * of Microsoft's static C library, which Linux does not have. Everything else comes from the system's ucrtbase.dll. */
#include <stddef.h>
#include <stdint.h>

#define IMPORTED __declspec(dllimport)
#define PLACED(name) __attribute__((section(name), used))
#define NAMED(name) __asm__(name)

enum { PROCESS_ATTACH = 1, THREAD_ATTACH = 2 };

typedef void (*procedure)(void);
typedef void (*thread_callback)(void *module, unsigned reason, void *reserved);

IMPORTED void *malloc(size_t size);
IMPORTED void free(void *memory);
IMPORTED _Noreturn void abort(void);
IMPORTED void _initterm(const procedure *first, const procedure *end);
IMPORTED int _crt_atexit(procedure handler);

/* The linker sorts sections by what follows the $, so each pair brackets the initialisers of all objects. */
PLACED(".CRT$XCA") static const procedure process_initialisers = NULL;
PLACED(".CRT$XCZ") static const procedure process_initialisers_end = NULL;
PLACED(".CRT$XDA") static const procedure thread_initialisers = NULL;
PLACED(".CRT$XDZ") static const procedure thread_initialisers_end = NULL;

/* Thread-local storage. MSVC's code tests __tls_guard before it reads a variable that has an initialiser. */
_Thread_local char __tls_guard;
unsigned _tls_index;

void __dyn_tls_on_demand_init(void) {
    if (!__tls_guard) {
        __tls_guard = 1;
        _initterm(&thread_initialisers, &thread_initialisers_end);
    }
}

void __dyn_tls_init(void *module, unsigned reason, void *reserved) {
    (void)module;
    (void)reserved;
    if (reason == THREAD_ATTACH) {
        __dyn_tls_on_demand_init();
    }
}

PLACED(".tls") char _tls_start = 0;
PLACED(".tls$ZZZ") char _tls_end = 0;
static const thread_callback thread_callbacks[] = {__dyn_tls_init, NULL};

/* An IMAGE_TLS_DIRECTORY64. */
const struct {
    void *start, *end, *index;
    const thread_callback *callbacks;
    uint32_t zero_fill, characteristics;
} _tls_used = {&_tls_start, &_tls_end, &_tls_index, thread_callbacks, 0, 0};

/* The guard against overrun buffers. Windows replaces this well-known value with a random one as it loads the file,
 * because the IMAGE_LOAD_CONFIG_DIRECTORY64 below points to it. */
uint64_t __security_cookie = 0x2B992DDFA232;

const struct load_config {
    uint32_t size;
    char before[84];
    uint64_t *cookie;
    char after[16];
} _load_config_used = {.size = sizeof(struct load_config), .cookie = &__security_cookie};

/* ExceptionContinueSearch: a frame with a cookie handles no exception. */
int __GSHandlerCheck(void) { return 1; }

void __report_rangecheckfailure(void) { abort(); }

/* These three must keep every register that carries an argument or a result. */
__asm__(".text\n"
        ".globl __security_check_cookie, __chkstk, jump_to_rax\n"
        "__security_check_cookie:\n"
        "    cmp __security_cookie(%rip), %rcx\n"
        "    jne 1f\n"
        "    ret\n"
        "1:  mov $2, %ecx\n" /* FAST_FAIL_STACK_COOKIE_CHECK_FAILURE */
        "    int $0x29\n"
        /* Touches each page of a frame of %rax bytes, from the top, so that the stack grows. */
        "__chkstk:\n"
        "    lea 8(%rsp), %r11\n"
        "    mov %r11, %r10\n"
        "    sub %rax, %r10\n"
        "    and $-4096, %r10\n"
        "    and $-4096, %r11\n"
        "2:  testb $0, (%r11)\n"
        "    sub $4096, %r11\n"
        "    cmp %r10, %r11\n"
        "    jae 2b\n"
        "    ret\n"
        "jump_to_rax:\n"
        "    jmp *%rax\n");

/* Indirect calls go through this pointer, which only Control Flow Guard would replace. */
void jump_to_rax(void);
const procedure __guard_dispatch_icall_fptr = jump_to_rax;

/* MSVC's code refers to the first wherever it uses floating point. The second, at 0, selects plain SSE2 loops. */
int _fltused, __isa_available;

int atexit(procedure handler) { return _crt_atexit(handler); }

/* C++: the operators new(nothrow) and delete, single and for arrays, under their decorated names. */
const char nothrow NAMED("?nothrow@std@@3Unothrow_t@1@B") = 0;
void *new_object(size_t size) NAMED("??2@YAPEAX_KAEBUnothrow_t@std@@@Z");
void *new_array(size_t size) NAMED("??_U@YAPEAX_KAEBUnothrow_t@std@@@Z");
void delete_object(void *memory) NAMED("??3@YAXPEAX_K@Z");
void delete_array(void *memory) NAMED("??_V@YAXPEAX@Z");

void *new_object(size_t size) { return malloc(size); }

void *new_array(size_t size) { return malloc(size); }

void delete_object(void *memory) { free(memory); }

void delete_array(void *memory) { free(memory); }

void _purecall(void) { abort(); }

static void initialise(void) {
    _initterm(&process_initialisers, &process_initialisers_end);
    __dyn_tls_on_demand_init();
}

#ifdef PROGRAM
enum { UNEXPANDED_ARGUMENTS = 1 };

IMPORTED int _configure_wide_argv(int mode);
IMPORTED int *__p___argc(void);
IMPORTED wchar_t ***__p___wargv(void);
IMPORTED _Noreturn void exit(int status);
int wmain(int count, wchar_t **arguments);

void wmainCRTStartup(void) {
    _configure_wide_argv(UNEXPANDED_ARGUMENTS);
    initialise();
    exit(wmain(*__p___argc(), *__p___wargv()));
}
#else
int DllMain(void *module, unsigned reason, void *reserved);

int _DllMainCRTStartup(void *module, unsigned reason, void *reserved) {
    if (reason == PROCESS_ATTACH) {
        initialise();
    }
    return DllMain(module, reason, reserved);
}
#endif
