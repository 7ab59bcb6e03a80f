#include <stdio.h>

struct object { int tag; };
struct text { int tag; char letters[8]; };

void retag(struct text *text) {
  text->tag = 4; //= in
}

int tag_of(struct object *object) {
  return object->tag; //= slice`object->tag`
}

int tag_of_text(struct text *text) { return tag_of((struct object *)text); }

void rename_text(struct text *text) {
  text->letters[0] = 0; //= out
}
