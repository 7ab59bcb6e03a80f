#include <stdint.h>
struct hdr { uint8_t ttl; uint32_t src; };
static int sum(const void *p, int n) { const uint16_t *w = p; int s = 0; while (n--) s += *w++; return s; }
int f(struct hdr *h, int n) {
    h->ttl = n; //= in
    h->src = n; //= in
    int res = sum(h, 4); //= slice`res`
return 0; //= out
}
