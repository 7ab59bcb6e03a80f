#include <stdlib.h>
extern char **environ;
int main(void) {
  static char entry[] = "LEVEL=1", other[] = "x";
  clearenv(); //= in
  putenv(entry); //= in
  entry[6] = '2'; //= in
  other[0] = 'y'; //= out
  int level = environ[0][6];
  return level; //= slice`level`
}
