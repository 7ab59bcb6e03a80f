typedef struct { int x, y; } point_t;
int ordinate(point_t *p) { return p->y; } //= in
