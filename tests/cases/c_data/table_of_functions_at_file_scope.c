static int hits;
static void hit(void) { hits++; } //= in
static void reset(void) { hits = 0; } //= out
static const struct command { const char *name; void (*run)(void); } commands[] = {
  {"hit", hit}, //= in`hit}`
  {0},
};
static const struct command unused[] = {{"reset", reset}}; //= out
int main(void) {
  for (const struct command *c = commands; c->name; c++)
    (*c->run)(); //= in
  return hits; //= slice`hits`
}
