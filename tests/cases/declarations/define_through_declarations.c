#define SIZE 8 //= forward`SIZE`
#define LAST (SIZE - 1)
#define OP_ADD SIZE
#define CODE(name) OP_##name
#define OTHER 2
enum { FIRST = SIZE, SECOND, APART = 1, NEXT };
struct row { char text[SIZE]; };
static char line[SIZE];
int last(void) { return LAST; } //= in`LAST`
int pasted(void) { return CODE(ADD); } //= in`CODE`
int second(void) { return SECOND; } //= in`SECOND`
int next(void) { return NEXT + OTHER; } //= out
int width(void) { return sizeof line; } //= in`sizeof`
int row_size(void) { return sizeof(struct row); } //= in`sizeof`
int is_row(struct row *row) { return row != 0; } //= out
int local(void) {
  char copy[SIZE];
  copy[0] = 1; //= in
  return copy[0];
}
int wide(void) {
  int n = 0; //= out
#if SIZE > 4
  n = 1; //= in
#endif
  return n; //= in
}
