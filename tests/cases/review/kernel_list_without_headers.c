#include <linux/module.h>
static int limit = 3; //= out
static DEFINE_MUTEX(lock);
static LIST_HEAD(items);
struct it { struct list_head l; int v; };
static ssize_t wr(struct file *f, const char __user *b, size_t n, loff_t *o) {
    struct it *i = kmalloc(sizeof *i, GFP_KERNEL);
    get_user(i->v, b); //= in
    list_add(&i->l, &items); //= in
    return n;
}
static ssize_t rd(struct file *f, char __user *b, size_t n, loff_t *o) {
    struct it *i; int s = 0;
    list_for_each_entry(i, &items, l)
        s += i->v; //= in
    return s; //= slice
}
static const struct file_operations ops = { .read = rd, .write = wr };
