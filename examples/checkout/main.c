/* Prints a receipt. It has one bug, which docs/tutorial.md tracks down. */
#include "cart.h"

#include <stdio.h>
#include <stdlib.h>

int main(void)
{
    struct cart cart = {0};
    cart_add(&cart, "Coffee beans", 1500, 2, 1000);
    cart_add(&cart, "Grinder", 6000, 1, 1400);
    cart_add(&cart, "Filters", 250, 4, 80);

    print_items(&cart);
    print_club_offer(&cart);

    struct bill bill = cart_bill(&cart);
    print_amount("Goods", bill.goods);
    print_amount("Tax", bill.tax);
    print_amount("Shipping", bill.shipping);
    print_amount("Total", bill.goods + bill.tax + bill.shipping);
    printf("Sent in %d parcels\n", bill.parcels);

    free(cart.items);
    return 0;
}
