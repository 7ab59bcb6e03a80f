#include <stdio.h>

struct style { int width; };
extern struct style default_style;  /* defined in a library */
struct style *active_style(void);   /* in that library: returns &default_style */

int main(void) {
    int unrelated = 3; //= out
    active_style()->width = 7; //= in`7`
    printf("%d\n", default_style.width); //= slice`default_style.width`
    return 0;
}
