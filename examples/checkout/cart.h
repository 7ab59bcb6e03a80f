#ifndef CART_H
#define CART_H

/* Money is in cents and weight in grams. */
struct item {
    const char *name;
    int price;
    int quantity;
    int grams;
};

struct cart {
    struct item *items;
    int count;
    int capacity;
};

struct bill {
    int goods;
    int tax;
    int shipping;
    int parcels;
};

void cart_add(struct cart *cart, const char *name, int price, int quantity, int grams);
void cart_discount(struct cart *cart, int percent);
struct bill cart_bill(const struct cart *cart);

void print_items(const struct cart *cart);
void print_amount(const char *label, int cents);
void print_club_offer(const struct cart *cart);

#endif
