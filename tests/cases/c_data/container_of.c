#include <stddef.h>
struct link { struct link *next; };
struct task { int id; struct link link; };
static void rename_task(struct link *link, int id) {
  struct task *task = (struct task *)((char *)link - offsetof(struct task, link));
  task->id = id; //= in
}
int main(int argc, char **argv) {
  struct task task = {0};
  rename_task(&task.link, argc); //= in
  task.link.next = 0; //= out
  return task.id; //= slice`task.id`
}
