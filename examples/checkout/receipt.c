#include "cart.h"

#include <stdio.h>

#define CLUB_PERCENT 10

void print_amount(const char *label, int cents)
{
    printf("%-24s %4d.%02d\n", label, cents / 100, cents % 100);
}

void print_items(const struct cart *cart)
{
    for (int i = 0; i < cart->count; i++) {
        const struct item *item = &cart->items[i];
        printf("%2d x ", item->quantity);
        printf("%-19s %4d.%02d\n", item->name, item->price / 100, item->price % 100);
    }
}

/* Shows what the same goods would cost a member of the club. */
void print_club_offer(const struct cart *cart)
{
    struct cart preview = *cart;
    cart_discount(&preview, CLUB_PERCENT);
    print_amount("Club members would pay", cart_bill(&preview).goods);
}
