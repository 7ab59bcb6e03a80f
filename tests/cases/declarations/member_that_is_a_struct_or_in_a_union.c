struct point { int x, y; };
struct box {
  struct point low; //= forward`low`
  struct point high;
  union { int id; float weight; } tag; //= forward`id`
};
#define LEFT(b) ((b)->low.x)
static struct box one;
int left(void) { return LEFT(&one); } //= in`LEFT`
int bottom(void) { return one.low.y; } //= in`low`
int top(void) { return one.high.y; } //= out
int id(void) { return one.tag.id; } //= in`tag`
