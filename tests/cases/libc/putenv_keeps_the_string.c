#include <stdlib.h>
int main(void) {
  static char entry[] = "LEVEL=1", other[] = "x"; //= in`entry`
  putenv(entry); //= in
  entry[6] = '2'; //= in
  other[0] = 'y'; //= out
  int level = atoi(getenv("LEVEL"));
  return level; //= slice`level`
}
