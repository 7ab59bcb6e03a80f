#include <iconv.h>
#include <netdb.h>
#include <pwd.h>
int main(int argc, char **argv) {
  char host[2] = "a", out[8], *to = out;
  size_t left = 4, room = 8; //= in
  struct addrinfo *found;
  int user = argc + 1; //= in
  host[0] = 'b'; //= out
  char *from = getpwuid(user)->pw_name; //= in
  getaddrinfo(host, 0, 0, &found); //= out
  iconv_t converter = iconv_open("UTF-8", "ASCII"); //= in
  iconv(converter, &from, &left, &to, &room); //= in
  return out[0]; //= slice`out[0]`
}
