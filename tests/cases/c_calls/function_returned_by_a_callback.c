typedef void (*action)(void);
void plugin_run(action (*choose)(void));
static int count;
static void bump(void) {
  count += 2; //= in
}
static action choose(void) { return bump; }
int main(void) {
  plugin_run(choose);
  int other = count + 3; //= out
  return count; //= slice`count`
}
