#include <stdint.h>
struct hdr { uint8_t ttl; uint32_t src; };
static int sum(const uint16_t *w, int n) { int s = 0; while (n--) s += *w++; return s; }
int f(struct hdr *h, int n) {
    h->ttl = n; //= in
    h->src = n; //= in
    int res = sum((uint16_t *)h, 4); //= slice`res`
return 0; //= out
}
