/* What a site of a C function is wrapped in. gcc includes this before each file. */
int switch_enter(int function);
void switch_leave(int *call);
int switch_skips(int site, int call);
void switch_value(int site, int call, void *value, int size, int type_class);

/* The call's number is a local, so neither recursion nor longjmp can confuse two calls. */
#define SWITCH_ENTER(function) \
  __attribute__((cleanup(switch_leave))) int switch_call = switch_enter(function);

#define SWITCH_VALUE(site, call, ...) ({ \
  __auto_type switch_held = ((void)0, (__VA_ARGS__)); \
  switch_value(site, call, (void *)&switch_held, sizeof switch_held, \
               __builtin_classify_type(switch_held)); \
  switch_held; })
