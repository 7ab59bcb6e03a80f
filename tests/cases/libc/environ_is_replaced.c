#include <stdlib.h>
extern char **environ;
static void replace(char **list) { environ = list; } //= in
int main(void) {
  static char entry[] = "LEVEL=1", other[] = "x";
  static char *list[2];
  list[0] = entry; //= in
  replace(list); //= in
  entry[6] = '2'; //= in
  other[0] = 'y'; //= out
  int level = atoi(getenv("LEVEL"));
  return level; //= slice`level`
}
