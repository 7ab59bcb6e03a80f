#include <stddef.h>
struct link { struct link *next; };
struct job { int id; struct link l; int cost; };
#define container_of(p,t,m) ((t*)((char*)(p)-offsetof(t,m)))
static struct link *head;
static int pushed;
void push(struct job *j, int c) {
    j->cost = c; //= in
    j->l.next = head;
    head = &j->l; //= in
    pushed++; //= out
}
int top(void) {
    return container_of(head, struct job, l)->cost; //= slice
}
