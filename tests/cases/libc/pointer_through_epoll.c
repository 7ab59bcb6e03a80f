#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>
#include <sys/wait.h>
#include <sys/epoll.h>

int main(void) {
    long seen = 0;
    int unrelated = abs(-3); //= out
    int e[2], x = 1; pipe(e);
    int ep = epoll_create1(0); struct epoll_event v = {EPOLLOUT}, o;
    v.data.ptr = &x;
    epoll_ctl(ep, EPOLL_CTL_ADD, e[1], &v);
    epoll_wait(ep, &o, 1, 0);
    *(int *)o.data.ptr = 4; //= in
    seen = x;
    fprintf(stderr, "%ld\n", seen); //= slice`seen`
    return 0;
}
