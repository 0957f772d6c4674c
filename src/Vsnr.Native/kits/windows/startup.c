/* The part of Microsoft's static C runtime that a NativeAOT DLL needs, for linking without Visual Studio.
 * Everything else comes from the Universal CRT, which is part of Windows 10 and later. */
#include <stddef.h>
#include <stdint.h>

typedef void (*action)(void);
typedef void (*thread_callback)(void *, unsigned long, void *);
enum { PROCESS_DETACH, PROCESS_ATTACH, THREAD_ATTACH };

int DllMain(void *, unsigned long, void *);
int QueryPerformanceCounter(uint64_t *);
void *malloc(size_t);
void free(void *);

#define IN(name) __attribute__((section(name), used))
IN(".CRT$XCA") static const action first_constructor[1];
IN(".CRT$XCZ") static const action last_constructor[1];
IN(".CRT$XDA") static const action first_thread_constructor[1];
IN(".CRT$XDZ") static const action last_thread_constructor[1];

static void run(const action *first, const action *last)
{
    for (volatile uintptr_t at = (uintptr_t)first; at < (uintptr_t)last; at += sizeof(action)) {
        if (*(action *)at)
            (*(action *)at)();
    }
}

/* ---- Thread-local storage ---- */

unsigned long _tls_index;
__declspec(thread) char __tls_guard;
IN(".tls") char _tls_start;
IN(".tls$ZZZ") char _tls_end;

void __dyn_tls_init(void *module, unsigned long reason, void *reserved)
{
    (void)module, (void)reserved;
    if (reason == THREAD_ATTACH && !__tls_guard) {
        __tls_guard = 1;
        run(first_thread_constructor, last_thread_constructor);
    }
}

void __dyn_tls_on_demand_init(void)
{
    __dyn_tls_init(NULL, THREAD_ATTACH, NULL);
}

static const thread_callback thread_callbacks[] = {__dyn_tls_init, NULL};
IN(".rdata$T") const struct {
    const void *start, *end, *index, *callbacks;
    uint32_t zero_fill, characteristics;
} _tls_used = {&_tls_start, &_tls_end, &_tls_index, thread_callbacks, 0, 0};

/* ---- Start and end ---- */

int _fltused;
uintptr_t __security_cookie = 0x2B992DDFA232;
static action at_exit[32];
static size_t at_exit_count;

int atexit(action function)
{
    if (at_exit_count == sizeof at_exit / sizeof *at_exit)
        return -1;
    at_exit[at_exit_count++] = function;
    return 0;
}

int _DllMainCRTStartup(void *module, unsigned long reason, void *reserved)
{
    if (reason == PROCESS_ATTACH) {
        uint64_t now = 0;
        QueryPerformanceCounter(&now);
        __security_cookie = (now ^ (uintptr_t)&module ^ (uintptr_t)module) & 0xFFFFFFFFFFFF;
        run(first_constructor, last_constructor);
        __dyn_tls_on_demand_init();
    }
    int result = DllMain(module, reason, reserved);
    while (reason == PROCESS_DETACH && at_exit_count)
        at_exit[--at_exit_count]();
    return result;
}

/* ---- new and delete ---- */

const char nothrow __asm__("?nothrow@std@@3Unothrow_t@1@B") = 0;
void *new_one(size_t) __asm__("??2@YAPEAX_KAEBUnothrow_t@std@@@Z");
void *new_many(size_t) __asm__("??_U@YAPEAX_KAEBUnothrow_t@std@@@Z");
void delete_one(void *) __asm__("??3@YAXPEAX_K@Z");
void delete_many(void *) __asm__("??_V@YAXPEAX@Z");
void *new_one(size_t size) { return malloc(size); }
void *new_many(size_t size) { return malloc(size); }
void delete_one(void *memory) { free(memory); }
void delete_many(void *memory) { free(memory); }

/* ---- What Microsoft's compiler calls; these must keep the registers ---- */

/* The cookie is checked on return, but not while an exception unwinds. */
int __GSHandlerCheck(void) { return 1; /* ExceptionContinueSearch */ }

#ifdef __x86_64__

__attribute__((naked)) void __report_rangecheckfailure(void) { __asm__("movl $8, %ecx; int $0x29"); }
__attribute__((naked)) void __security_check_cookie(void)
{
    __asm__("cmpq __security_cookie(%rip), %rcx; jne 1f; ret; 1: movl $2, %ecx; int $0x29");
}
__attribute__((naked)) static void dispatch(void) { __asm__("jmpq *%rax"); }
const action __guard_dispatch_icall_fptr = dispatch;

#else

#define COOKIE_IN_X17 "adrp x17, __security_cookie\n ldr x17, [x17, :lo12:__security_cookie]\n"
#define RETURN_IF_EQUAL "b.ne 1f\n ret\n 1: mov x0, #2\n brk #0xF003"

__attribute__((naked)) void __report_rangecheckfailure(void) { __asm__("mov x0, #8\n brk #0xF003"); }
__attribute__((naked)) void __security_check_cookie(void) { __asm__(COOKIE_IN_X17 "cmp x0, x17\n" RETURN_IF_EQUAL); }
__attribute__((naked)) void __security_push_cookie(void)
{
    __asm__(COOKIE_IN_X17 "sub sp, sp, #16\n sub x17, sp, x17\n str x17, [sp, #8]\n ret");
}
__attribute__((naked)) void __security_pop_cookie(void)
{
    __asm__(COOKIE_IN_X17 "ldr x16, [sp, #8]\n sub x16, sp, x16\n add sp, sp, #16\n cmp x16, x17\n" RETURN_IF_EQUAL);
}
__attribute__((naked)) static void allow(void) { __asm__("ret"); }
const action __guard_check_icall_fptr = allow;

#endif
