/* What every file starts with. Conditionals go as they would for gcc 12 on x86-64 Linux.
   A file's own declarations hide these, and parameters are left out: lowering needs none. */

#define __STDC__ 1
#define __STDC_HOSTED__ 1
#define __STDC_VERSION__ 201710L
#define __GNUC__ 12
#define __GNUC_MINOR__ 2
#define __GNUC_PATCHLEVEL__ 0
#define __GNUC_STDC_INLINE__ 1
#define __linux__ 1
#define __linux 1
#define __gnu_linux__ 1
#define __unix__ 1
#define __unix 1
#define __ELF__ 1
#define __x86_64__ 1
#define __x86_64 1
#define __amd64__ 1
#define __LP64__ 1
#define _LP64 1
#define __CHAR_BIT__ 8
#define __INT_MAX__ 0x7fffffff
#define __LONG_MAX__ 0x7fffffffffffffffL
#define __SIZEOF_SHORT__ 2
#define __SIZEOF_INT__ 4
#define __SIZEOF_LONG__ 8
#define __SIZEOF_LONG_LONG__ 8
#define __SIZEOF_POINTER__ 8
#define __SIZEOF_SIZE_T__ 8
#define __SIZEOF_INT128__ 16
#define __ORDER_LITTLE_ENDIAN__ 1234
#define __ORDER_BIG_ENDIAN__ 4321
#define __BYTE_ORDER__ 1234
#define __SIZE_TYPE__ unsigned long
#define __PTRDIFF_TYPE__ long
#define __INTPTR_TYPE__ long
#define __UINTPTR_TYPE__ unsigned long
#define __FILE__ __func__
#define __FILE_NAME__ __func__
#define __BASE_FILE__ __func__
#define __DATE__ __func__
#define __TIME__ __func__
#define __VERSION__ __func__
#define __FUNCTION__ __func__
#define __PRETTY_FUNCTION__ __func__

#define __extension__
#define alignas(what) _Alignas(what)
#define alignof(type) _Alignof(type)
#define _Pragma(text)
#define __builtin_expect(value, expected) (value)
#define __builtin_constant_p(value) (sizeof(value), __builtin_unknown)
#define __builtin_types_compatible_p(first, second) __builtin_unknown
#define __builtin_choose_expr(condition, first, second) \
    _Generic(condition, __builtin_true: first, default: second)
#define __builtin_offsetof(type, member) ((unsigned long)&((type *)0)->member)

/* A va_list is a cursor into a block that holds the variable arguments. */
#define __builtin_va_start(list, ...) ((void)((list)->next = __builtin_arguments))
#define __builtin_va_arg(list, type) (*(__typeof__(type) *)(list)->next++)
#define __builtin_va_copy(target, source) ((void)((target)->next = (source)->next))
#define __builtin_va_end(list) ((void)0)

/* These are needed even where a missing header would have brought them. */
#define NULL ((void *)0)
#define offsetof(type, member) __builtin_offsetof(type, member)
#define va_start(...) __builtin_va_start(__VA_ARGS__)
#define va_arg(list, type) __builtin_va_arg(list, type)
#define va_copy(target, source) __builtin_va_copy(target, source)
#define va_end(list) __builtin_va_end(list)

typedef struct __va_list { char *next; long reserved[2]; } __builtin_va_list[1];
typedef __builtin_va_list va_list, __gnuc_va_list;

typedef _Bool bool;
typedef void *nullptr_t;
enum { false, true, nullptr = 0 };
typedef signed char int8_t, int_least8_t, int_fast8_t;
typedef unsigned char uint8_t, uint_least8_t, uint_fast8_t, u_char, u_int8_t, cc_t, char8_t;
typedef short int16_t, int_least16_t;
typedef unsigned short uint16_t, uint_least16_t, u_short, u_int16_t, char16_t, in_port_t,
    sa_family_t;
typedef int int32_t, int_least32_t, wchar_t, pid_t, sig_atomic_t, clockid_t, key_t, regoff_t,
    pthread_once_t, atomic_int;
typedef unsigned uint32_t, uint_least32_t, u_int, u_int32_t, char32_t, wint_t, mode_t, uid_t,
    gid_t, id_t, socklen_t, useconds_t, in_addr_t, pthread_key_t, tcflag_t, speed_t, atomic_uint;
typedef long int64_t, int_least64_t, int_fast16_t, int_fast32_t, int_fast64_t, intmax_t, intptr_t,
    ptrdiff_t, ssize_t, off_t, off64_t, time_t, clock_t, suseconds_t, blksize_t, blkcnt_t,
    atomic_long;
typedef unsigned long uint64_t, uint_least64_t, uint_fast16_t, uint_fast32_t, uint_fast64_t,
    uintmax_t, uintptr_t, size_t, u_long, u_int64_t, dev_t, ino_t, nlink_t, nfds_t, rlim_t,
    pthread_t, thrd_t, atomic_ulong, atomic_size_t;
typedef _Bool atomic_bool;
typedef __int128 __int128_t;
typedef unsigned __int128 __uint128_t;
typedef long __attribute__((vector_size(16))) __m64, __m128, __m128d, __m128i, __m256, __m256d,
    __m256i, __m512, __m512d, __m512i; /* The size of a vector is not used. */
typedef float float_t;
typedef double double_t;
typedef long double max_align_t;

typedef struct _IO_FILE FILE;
typedef struct __dirstream DIR;
typedef struct __fpos fpos_t;
typedef struct __mbstate mbstate_t;
typedef struct __sigset sigset_t;
typedef struct __fd_set fd_set;
typedef struct __regex regex_t;
typedef struct __mutex pthread_mutex_t, mtx_t;
typedef struct __condition pthread_cond_t, cnd_t;
typedef struct __attributes pthread_attr_t, pthread_mutexattr_t, pthread_condattr_t;
typedef struct __lock pthread_rwlock_t, sem_t;
typedef long jmp_buf[25], sigjmp_buf[25];
typedef struct { int quot, rem; } div_t;
typedef struct { long quot, rem; } ldiv_t, lldiv_t;
typedef struct { regoff_t rm_so, rm_eo; } regmatch_t;

struct tm {
    int tm_sec, tm_min, tm_hour, tm_mday, tm_mon, tm_year, tm_wday, tm_yday, tm_isdst;
    long tm_gmtoff;
    const char *tm_zone;
};
struct timespec { time_t tv_sec; long tv_nsec; };
struct timeval { time_t tv_sec; suseconds_t tv_usec; };
struct iovec { void *iov_base; size_t iov_len; };
struct pollfd { int fd; short events, revents; };
struct option { const char *name; int has_arg, *flag, val; };
struct dirent { ino_t d_ino; off_t d_off; unsigned short d_reclen; char d_type, d_name[256]; };

extern FILE *stdin, *stdout, *stderr;
extern int errno, optind, opterr, optopt;
extern char *optarg, **environ;

void *malloc(), *calloc(), *realloc(), *reallocarray(), *aligned_alloc(), *alloca(), *memcpy(),
    *memmove(), *memset(), *memchr(), *memrchr(), *bsearch(), *mmap(), *dlopen(), *dlsym(),
    *pthread_getspecific();
char *strcpy(), *strncpy(), *stpcpy(), *strcat(), *strncat(), *strchr(), *strrchr(), *strstr(),
    *strpbrk(), *strtok(), *strtok_r(), *strsep(), *strdup(), *strndup(), *strerror(), *fgets(),
    *getenv(), *setlocale(), *tmpnam(), *getcwd(), *realpath(), *basename(), *dirname(), *ctime(),
    *asctime(), *dlerror(), *gettext();
FILE *fopen(), *freopen(), *fdopen(), *tmpfile(), *popen();
DIR *opendir();
struct dirent *readdir();
struct tm *localtime(), *gmtime(), *localtime_r(), *gmtime_r();
struct lconv *localeconv();
div_t div();
ldiv_t ldiv(), lldiv();
size_t strlen(), strnlen(), strspn(), strcspn(), strxfrm(), strftime(), fread(), fwrite(),
    strtoul(), strtoull(), mbstowcs(), wcstombs(), wcslen();
long strtol(), strtoll(), atol(), atoll(), labs(), llabs(), ftell(), ftello(), time(), mktime(),
    clock(), random(), read(), write(), lseek(), getline(), getdelim(), send(), recv(), lround(),
    sysconf();
int printf(), fprintf(), sprintf(), snprintf(), vprintf(), vfprintf(), vsprintf(), vsnprintf(),
    scanf(), fscanf(), sscanf(), getc(), fgetc(), getchar(), ungetc(), putc(), fputc(), putchar(),
    puts(), fputs(), fclose(), fflush(), fseek(), feof(), ferror(), fileno(), setvbuf(), remove(),
    rename(), strcmp(), strncmp(), strcasecmp(), strncasecmp(), strcoll(), memcmp(), atoi(), abs(),
    rand(), system(), atexit(), isalnum(), isalpha(), isascii(), isblank(), iscntrl(), isdigit(),
    isgraph(), islower(), isprint(), ispunct(), isspace(), isupper(), isxdigit(), tolower(),
    toupper(), open(), close(), pipe(), dup(), dup2(), fork(), unlink(), isatty(), getopt(),
    getopt_long(), isnan(), isinf(), isfinite();
double strtod(), atof(), difftime(), sqrt(), cbrt(), pow(), exp(), exp2(), log(), log2(), log10(),
    sin(), cos(), tan(), asin(), acos(), atan(), atan2(), sinh(), cosh(), tanh(), floor(), ceil(),
    round(), trunc(), fabs(), fmod(), fmin(), fmax(), hypot(), frexp(), ldexp(), modf();
float strtof(), sqrtf(), powf(), sinf(), cosf(), floorf(), ceilf(), fabsf();
void free(), qsort(), srand(), perror(), rewind(), clearerr();
