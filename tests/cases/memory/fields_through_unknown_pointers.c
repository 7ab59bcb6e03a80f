// The example of docs/memory.md: a field meets no other field, and no unrelated pointer.
struct user { int age; int visits; char *name; };
struct point { int x; int y; };

int age_of(struct user *u, struct point *p, char *line) {
  int *count = &u->visits;
  u->age = 30; //= in
  p->x = 1; //= out
  *count += 1; //= out
  line[0] = 0; //= out
  return u->age; //= slice`u->age`
}
