#include <limits.h>
int *either(int *, int *), *or_else(int *, int *), *published(void);
char *within(char *);
void *box_new(void);

int defines_and_include_paths(int n) {
#if defined(ON) && LEVEL == 2
  n += 1; // lit
#endif
#ifdef FROM_HEADER
  n += 2; // lit
#endif
  return n; // slice n
}

int excluded_code_is_unknown(void) {
  int n = 1; // lit
  return vendored(n); // slice vendored
}

int no_effects_and_several_names(void) {
  int a = 1; // lit
  peek(&a, 2); // dim
  glance(&a); // dim
  return peek(&a); // slice peek
}

void replaced(int *p) {}
int a_model_replaces_a_definition(void) {
  int a = 1; // lit
  replaced(&a); // lit
  return a; // slice a
}

int bare_value(void) {
  int a = 1; // lit
  int out;
  after(&a, &out); // lit
  return out; // slice out
}

int named_value(void) {
  int a = 1; // lit
  int b = 2; // dim
  return first_of(&a, &b); // slice first_of
}

int name_assigned_again(void) {
  int a = 1; // lit
  int out;
  reassigned(&a, &out); // lit
  return out; // slice out
}

int computed(void) {
  int a = 1; // lit
  int b = 2; // lit
  int c = 3; // dim
  return sum(&a, &b, &c); // slice sum
}

int either_pointer(void) {
  int a, b;
  *either(&a, &b) = 1; // lit
  return b; // slice b
}

int condition(void) {
  int a = 1; // lit
  int out;
  guarded(&a, &out); // lit
  return out; // slice out
}

static int visits;
static void visit(int n) { visits++; } // lit
int repeated_callback(void) {
  int a = 1; // lit
  each(&a, visit); // lit
  return visits; // slice visits
}

static int late;
static void task(void) { late = 1; } // lit
int later(void) {
  defer(task); // lit
  late = 0;
  return late; // slice late
}

int halt(int n) {
  int a = 1;
  if (n) // lit
    stop(); // lit
  return a; // slice a
}

static int flag;
void set_by_another_thread(void) { flag = 1; } // lit
int yield(void) {
  flag = 0;
  await(); // dim
  return flag; // slice flag
}

int remaining_arguments(void) {
  int a, b;
  fill(1, &a, &b); // lit
  return b; // slice b
}

int read_through(void) {
  int a = 1; // lit
  int b = 2; // dim
  return measure(&a, &b); // slice measure
}

int inside(void) {
  char text[4];
  *within(text) = 1; // lit
  return text[2]; // slice text[2]
}

int fresh_objects_and_fields(void) {
  void *one = box_new(), *other = box_new();
  box_set(one, 1); // lit
  box_name(one, 2); // dim
  box_set(other, 3); // dim
  return box_get(one); // slice box_get
}

int chain_of_fields(void) {
  void *a = box_new(), *b = box_new(), *c = box_new();
  box_link(a, b); // lit
  box_link(b, c); // lit
  box_set(c, 1); // lit
  box_name(c, 2); // dim
  return box_last(a); // slice box_last
}

int library_state(void) {
  seed(1); // lit
  draw(); // dim
  return draw(); // slice draw
}

int one_thing(void) {
  struct { int a, b; } pair;
  set_one(&pair.a, 1); // lit
  set_one(&pair.b, 2); // dim
  return pair.a; // slice pair.a
}

int exact_bytes(void) {
  int a;
  a = 1; // dim
  wipe(&a, sizeof a); // lit
  return a; // slice a
}

int if_null(void) {
  int a, b;
  *or_else(0, &b) = 1; // lit
  *or_else(box_new(), &a) = 2; // dim
  return a + b; // slice a + b
}

int escape_and_foreign(void) {
  int a;
  publish(&a);
  *published() = 1; // lit
  return a; // slice a
}

int unknown(void) {
  int a, b;
  opaque(&a, &b); // lit
  opaque(&b, &a);
  return a; // slice a
}
