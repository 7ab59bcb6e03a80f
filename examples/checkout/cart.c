#include "cart.h"

#include <stdlib.h>

#define TAX_PERCENT 20
#define PARCEL_GRAMS 2000
#define PARCEL_PRICE 450

void cart_add(struct cart *cart, const char *name, int price, int quantity, int grams)
{
    if (cart->count == cart->capacity) {
        cart->capacity = cart->capacity ? 2 * cart->capacity : 4;
        cart->items = realloc(cart->items, cart->capacity * sizeof *cart->items);
        if (!cart->items)
            abort();
    }
    struct item *item = &cart->items[cart->count++];
    item->name = name;
    item->price = price;
    item->quantity = quantity;
    item->grams = grams;
}

void cart_discount(struct cart *cart, int percent)
{
    for (int i = 0; i < cart->count; i++) {
        struct item *item = &cart->items[i];
        item->price -= item->price * percent / 100;
    }
}

struct bill cart_bill(const struct cart *cart)
{
    int goods = 0, grams = 0, parcels = 1;
    for (int i = 0; i < cart->count; i++) {
        const struct item *item = &cart->items[i];
        goods += item->price * item->quantity;
        grams += item->grams * item->quantity;
    }
    while (grams > PARCEL_GRAMS) {
        grams -= PARCEL_GRAMS;
        parcels++;
    }
    struct bill bill = {.goods = goods, .parcels = parcels};
    bill.tax = goods * TAX_PERCENT / 100;
    bill.shipping = parcels * PARCEL_PRICE;
    return bill;
}
