/* What a program with switches calls. It includes no header, so as to change none that follows. */
int switches_on(int site);
int switches_enter(int function, void *frame);
void switches_leave(int *entered);
void switches_unwind(void *frame);

/* Flips the lowest bit of an integer (type class 1), and passes any other value on. */
#define SWITCHED_NUMBER(site, expression) ({ \
  __auto_type switched_value = ((void)0, expression); \
  if (__builtin_classify_type(switched_value) == 1 && switches_on(site)) \
    *(unsigned char *)&switched_value ^= 1; \
  switched_value; })

#define SWITCHED_BODY(function) \
  int switched_call __attribute__((cleanup(switches_leave))) = \
    switches_enter(function, __builtin_frame_address(0))

/* A longjmp runs no cleanup, so the calls that it ends are closed where it lands. */
#define SWITCHED_SETJMP(call) ({ \
  int switched_result = call; \
  switches_unwind(__builtin_frame_address(0)); \
  switched_result; })
