/* The lists and queues of queue(7), with the iterators that the BSDs add. Programs name the
   members too, so those are the usual ones. */
#pragma once

#define __queue_each(item, first, next) for ((item) = (first); (item); (item) = (next))
#define __queue_each_safely(item, first, next, saved) \
    for ((item) = (first); (item) ? ((saved) = (next), 1) : 0; (item) = (saved))

/* Singly linked lists. */
#define SLIST_HEAD(name, type) struct name { struct type *slh_first; }
#define SLIST_HEAD_INITIALIZER(head) { 0 }
#define SLIST_ENTRY(type) struct { struct type *sle_next; }
#define SLIST_FIRST(head) ((head)->slh_first)
#define SLIST_NEXT(item, link) ((item)->link.sle_next)
#define SLIST_EMPTY(head) (!SLIST_FIRST(head))
#define SLIST_INIT(head) ((void)(SLIST_FIRST(head) = 0))
#define SLIST_FOREACH(item, head, link) __queue_each(item, SLIST_FIRST(head), SLIST_NEXT(item, link))
#define SLIST_FOREACH_SAFE(item, head, link, saved) \
    __queue_each_safely(item, SLIST_FIRST(head), SLIST_NEXT(item, link), saved)
#define __slist_insert(slot, item, link) ((void)(SLIST_NEXT(item, link) = slot, slot = (item)))
#define SLIST_INSERT_HEAD(head, item, link) __slist_insert(SLIST_FIRST(head), item, link)
#define SLIST_INSERT_AFTER(old, item, link) __slist_insert(SLIST_NEXT(old, link), item, link)
#define __slist_remove(slot, link) ((void)(slot = SLIST_NEXT(slot, link)))
#define SLIST_REMOVE_HEAD(head, link) __slist_remove(SLIST_FIRST(head), link)
#define SLIST_REMOVE_AFTER(item, link) __slist_remove(SLIST_NEXT(item, link), link)
#define SLIST_REMOVE(head, item, type, link) do { \
    struct type **__slot = &SLIST_FIRST(head); \
    while (*__slot != (item)) __slot = &SLIST_NEXT(*__slot, link); \
    __slist_remove(*__slot, link); \
} while (0)

/* Doubly linked lists. `le_prev` is the address of the pointer that leads to the item. */
#define LIST_HEAD(name, type) struct name { struct type *lh_first; }
#define LIST_HEAD_INITIALIZER(head) { 0 }
#define LIST_ENTRY(type) struct { struct type *le_next, **le_prev; }
#define LIST_FIRST(head) ((head)->lh_first)
#define LIST_NEXT(item, link) ((item)->link.le_next)
#define LIST_EMPTY(head) (!LIST_FIRST(head))
#define LIST_INIT(head) ((void)(LIST_FIRST(head) = 0))
#define LIST_FOREACH(item, head, link) __queue_each(item, LIST_FIRST(head), LIST_NEXT(item, link))
#define LIST_FOREACH_SAFE(item, head, link, saved) \
    __queue_each_safely(item, LIST_FIRST(head), LIST_NEXT(item, link), saved)
#define __list_insert(slot, item, link) do { \
    (item)->link.le_prev = (slot); \
    LIST_NEXT(item, link) = *(item)->link.le_prev; \
    *(item)->link.le_prev = (item); \
    if (LIST_NEXT(item, link)) LIST_NEXT(item, link)->link.le_prev = &LIST_NEXT(item, link); \
} while (0)
#define LIST_INSERT_HEAD(head, item, link) __list_insert(&LIST_FIRST(head), item, link)
#define LIST_INSERT_AFTER(old, item, link) __list_insert(&LIST_NEXT(old, link), item, link)
#define LIST_INSERT_BEFORE(old, item, link) __list_insert((old)->link.le_prev, item, link)
#define LIST_REMOVE(item, link) do { \
    if (LIST_NEXT(item, link)) LIST_NEXT(item, link)->link.le_prev = (item)->link.le_prev; \
    *(item)->link.le_prev = LIST_NEXT(item, link); \
} while (0)

/* Singly linked tail queues, under two names. `last` is the address of the null pointer at the end. */
#define __tail_insert(slot, last, item, next) do { \
    (item)->next = slot; \
    if (!(item)->next) last = &(item)->next; \
    slot = (item); \
} while (0)
#define __tail_append(last, item, next) \
    ((void)((item)->next = 0, *last = (item), last = &(item)->next))
#define __tail_remove(slot, last, next) do { \
    slot = (slot)->next; \
    if (!slot) last = &slot; \
} while (0)
#define __tail_find_and_remove(first, last, item, type, next) do { \
    struct type **__slot = &first; \
    while (*__slot != (item)) __slot = &(*__slot)->next; \
    __tail_remove(*__slot, last, next); \
} while (0)

#define STAILQ_HEAD(name, type) struct name { struct type *stqh_first, **stqh_last; }
#define STAILQ_HEAD_INITIALIZER(head) { 0, &(head).stqh_first }
#define STAILQ_ENTRY(type) struct { struct type *stqe_next; }
#define STAILQ_FIRST(head) ((head)->stqh_first)
#define STAILQ_NEXT(item, link) ((item)->link.stqe_next)
#define STAILQ_LAST(head, type, link) (STAILQ_EMPTY(head) ? 0 \
    : (struct type *)((char *)(head)->stqh_last - __builtin_offsetof(struct type, link)))
#define STAILQ_EMPTY(head) (!STAILQ_FIRST(head))
#define STAILQ_INIT(head) ((void)(STAILQ_FIRST(head) = 0, (head)->stqh_last = &STAILQ_FIRST(head)))
#define STAILQ_FOREACH(item, head, link) __queue_each(item, STAILQ_FIRST(head), STAILQ_NEXT(item, link))
#define STAILQ_FOREACH_SAFE(item, head, link, saved) \
    __queue_each_safely(item, STAILQ_FIRST(head), STAILQ_NEXT(item, link), saved)
#define STAILQ_INSERT_HEAD(head, item, link) \
    __tail_insert(STAILQ_FIRST(head), (head)->stqh_last, item, link.stqe_next)
#define STAILQ_INSERT_AFTER(head, old, item, link) \
    __tail_insert(STAILQ_NEXT(old, link), (head)->stqh_last, item, link.stqe_next)
#define STAILQ_INSERT_TAIL(head, item, link) __tail_append((head)->stqh_last, item, link.stqe_next)
#define STAILQ_REMOVE_HEAD(head, link) __tail_remove(STAILQ_FIRST(head), (head)->stqh_last, link.stqe_next)
#define STAILQ_REMOVE_AFTER(head, item, link) \
    __tail_remove(STAILQ_NEXT(item, link), (head)->stqh_last, link.stqe_next)
#define STAILQ_REMOVE(head, item, type, link) \
    __tail_find_and_remove(STAILQ_FIRST(head), (head)->stqh_last, item, type, link.stqe_next)
#define STAILQ_CONCAT(head, other) do { \
    if (STAILQ_FIRST(other)) { \
        *(head)->stqh_last = STAILQ_FIRST(other); \
        (head)->stqh_last = (other)->stqh_last; \
        STAILQ_INIT(other); \
    } \
} while (0)

#define SIMPLEQ_HEAD(name, type) struct name { struct type *sqh_first, **sqh_last; }
#define SIMPLEQ_HEAD_INITIALIZER(head) { 0, &(head).sqh_first }
#define SIMPLEQ_ENTRY(type) struct { struct type *sqe_next; }
#define SIMPLEQ_FIRST(head) ((head)->sqh_first)
#define SIMPLEQ_NEXT(item, link) ((item)->link.sqe_next)
#define SIMPLEQ_EMPTY(head) (!SIMPLEQ_FIRST(head))
#define SIMPLEQ_INIT(head) ((void)(SIMPLEQ_FIRST(head) = 0, (head)->sqh_last = &SIMPLEQ_FIRST(head)))
#define SIMPLEQ_FOREACH(item, head, link) __queue_each(item, SIMPLEQ_FIRST(head), SIMPLEQ_NEXT(item, link))
#define SIMPLEQ_FOREACH_SAFE(item, head, link, saved) \
    __queue_each_safely(item, SIMPLEQ_FIRST(head), SIMPLEQ_NEXT(item, link), saved)
#define SIMPLEQ_INSERT_HEAD(head, item, link) \
    __tail_insert(SIMPLEQ_FIRST(head), (head)->sqh_last, item, link.sqe_next)
#define SIMPLEQ_INSERT_AFTER(head, old, item, link) \
    __tail_insert(SIMPLEQ_NEXT(old, link), (head)->sqh_last, item, link.sqe_next)
#define SIMPLEQ_INSERT_TAIL(head, item, link) __tail_append((head)->sqh_last, item, link.sqe_next)
#define SIMPLEQ_REMOVE_HEAD(head, link) __tail_remove(SIMPLEQ_FIRST(head), (head)->sqh_last, link.sqe_next)
#define SIMPLEQ_REMOVE(head, item, type, link) \
    __tail_find_and_remove(SIMPLEQ_FIRST(head), (head)->sqh_last, item, type, link.sqe_next)

/* Doubly linked tail queues. A head and an entry lie alike, so two steps back and one forward
   give the item before. */
#define TAILQ_HEAD(name, type) struct name { struct type *tqh_first, **tqh_last; }
#define TAILQ_HEAD_INITIALIZER(head) { 0, &(head).tqh_first }
#define TAILQ_ENTRY(type) struct { struct type *tqe_next, **tqe_prev; }
#define TAILQ_FIRST(head) ((head)->tqh_first)
#define TAILQ_NEXT(item, link) ((item)->link.tqe_next)
#define __tailq_owner(slot, name) (*((struct name *)(slot))->tqh_last)
#define TAILQ_LAST(head, name) __tailq_owner((head)->tqh_last, name)
#define TAILQ_PREV(item, name, link) __tailq_owner((item)->link.tqe_prev, name)
#define TAILQ_EMPTY(head) (!TAILQ_FIRST(head))
#define TAILQ_INIT(head) ((void)(TAILQ_FIRST(head) = 0, (head)->tqh_last = &TAILQ_FIRST(head)))
#define TAILQ_FOREACH(item, head, link) __queue_each(item, TAILQ_FIRST(head), TAILQ_NEXT(item, link))
#define TAILQ_FOREACH_SAFE(item, head, link, saved) \
    __queue_each_safely(item, TAILQ_FIRST(head), TAILQ_NEXT(item, link), saved)
#define TAILQ_FOREACH_REVERSE(item, head, name, link) \
    __queue_each(item, TAILQ_LAST(head, name), TAILQ_PREV(item, name, link))
#define TAILQ_FOREACH_REVERSE_SAFE(item, head, name, link, saved) \
    __queue_each_safely(item, TAILQ_LAST(head, name), TAILQ_PREV(item, name, link), saved)
#define __tailq_link(slot, item, link) \
    ((item)->link.tqe_prev = (slot), TAILQ_NEXT(item, link) = *(item)->link.tqe_prev, \
     *(item)->link.tqe_prev = (item))
#define __tailq_lead_back(head, item, link, slot) do { \
    if (TAILQ_NEXT(item, link)) TAILQ_NEXT(item, link)->link.tqe_prev = (slot); \
    else (head)->tqh_last = (slot); \
} while (0)
#define __tailq_insert(head, slot, item, link) do { \
    __tailq_link(slot, item, link); \
    __tailq_lead_back(head, item, link, &TAILQ_NEXT(item, link)); \
} while (0)
#define TAILQ_INSERT_HEAD(head, item, link) __tailq_insert(head, &TAILQ_FIRST(head), item, link)
#define TAILQ_INSERT_TAIL(head, item, link) __tailq_insert(head, (head)->tqh_last, item, link)
#define TAILQ_INSERT_AFTER(head, old, item, link) __tailq_insert(head, &TAILQ_NEXT(old, link), item, link)
#define TAILQ_INSERT_BEFORE(old, item, link) \
    ((void)(__tailq_link((old)->link.tqe_prev, item, link), (old)->link.tqe_prev = &TAILQ_NEXT(item, link)))
#define TAILQ_REMOVE(head, item, link) do { \
    __tailq_lead_back(head, item, link, (item)->link.tqe_prev); \
    *(item)->link.tqe_prev = TAILQ_NEXT(item, link); \
} while (0)
#define TAILQ_CONCAT(head, other, link) do { \
    if (TAILQ_FIRST(other)) { \
        TAILQ_FIRST(other)->link.tqe_prev = (head)->tqh_last; \
        *(head)->tqh_last = TAILQ_FIRST(other); \
        (head)->tqh_last = (other)->tqh_last; \
        TAILQ_INIT(other); \
    } \
} while (0)

/* Circular queues. The head's own address marks both ends. */
#define CIRCLEQ_HEAD(name, type) struct name { struct type *cqh_first, *cqh_last; }
#define CIRCLEQ_HEAD_INITIALIZER(head) { (void *)&(head), (void *)&(head) }
#define CIRCLEQ_ENTRY(type) struct { struct type *cqe_next, *cqe_prev; }
#define CIRCLEQ_FIRST(head) ((head)->cqh_first)
#define CIRCLEQ_LAST(head) ((head)->cqh_last)
#define CIRCLEQ_NEXT(item, link) ((item)->link.cqe_next)
#define CIRCLEQ_PREV(item, link) ((item)->link.cqe_prev)
#define __circleq_ends(head, item) ((void *)(item) == (void *)(head))
#define CIRCLEQ_EMPTY(head) __circleq_ends(head, CIRCLEQ_FIRST(head))
#define CIRCLEQ_INIT(head) ((void)(CIRCLEQ_FIRST(head) = CIRCLEQ_LAST(head) = (void *)(head)))
#define CIRCLEQ_LOOP_NEXT(head, item, link) \
    (__circleq_ends(head, CIRCLEQ_NEXT(item, link)) ? CIRCLEQ_FIRST(head) : CIRCLEQ_NEXT(item, link))
#define CIRCLEQ_LOOP_PREV(head, item, link) \
    (__circleq_ends(head, CIRCLEQ_PREV(item, link)) ? CIRCLEQ_LAST(head) : CIRCLEQ_PREV(item, link))
#define CIRCLEQ_FOREACH(item, head, link) \
    for ((item) = CIRCLEQ_FIRST(head); !__circleq_ends(head, item); (item) = CIRCLEQ_NEXT(item, link))
#define CIRCLEQ_FOREACH_REVERSE(item, head, link) \
    for ((item) = CIRCLEQ_LAST(head); !__circleq_ends(head, item); (item) = CIRCLEQ_PREV(item, link))
#define __circleq_tell_neighbours(head, item, link, forward, backward) do { \
    if (__circleq_ends(head, CIRCLEQ_PREV(item, link))) CIRCLEQ_FIRST(head) = (forward); \
    else CIRCLEQ_NEXT(CIRCLEQ_PREV(item, link), link) = (forward); \
    if (__circleq_ends(head, CIRCLEQ_NEXT(item, link))) CIRCLEQ_LAST(head) = (backward); \
    else CIRCLEQ_PREV(CIRCLEQ_NEXT(item, link), link) = (backward); \
} while (0)
#define __circleq_insert(head, before, after, item, link) do { \
    CIRCLEQ_PREV(item, link) = (void *)(before); \
    CIRCLEQ_NEXT(item, link) = (void *)(after); \
    __circleq_tell_neighbours(head, item, link, item, item); \
} while (0)
#define CIRCLEQ_INSERT_HEAD(head, item, link) __circleq_insert(head, head, CIRCLEQ_FIRST(head), item, link)
#define CIRCLEQ_INSERT_TAIL(head, item, link) __circleq_insert(head, CIRCLEQ_LAST(head), head, item, link)
#define CIRCLEQ_INSERT_AFTER(head, old, item, link) __circleq_insert(head, old, CIRCLEQ_NEXT(old, link), item, link)
#define CIRCLEQ_INSERT_BEFORE(head, old, item, link) __circleq_insert(head, CIRCLEQ_PREV(old, link), old, item, link)
#define CIRCLEQ_REMOVE(head, item, link) \
    __circleq_tell_neighbours(head, item, link, CIRCLEQ_NEXT(item, link), CIRCLEQ_PREV(item, link))
