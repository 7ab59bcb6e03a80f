/* Parses the JSON file it is given, edits a copy, and prints both and their difference. */
#include <stdio.h>
#include <stdlib.h>
#include "cJSON.h"
#include "cJSON_Utils.h"

static char text[1 << 16];

static void show(char *printed)
{
    if (printed != NULL)
    {
        puts(printed);
    }
    free(printed);
}

int main(int argc, char **argv)
{
    static const int primes[] = {2, 3, 5, 7};
    FILE *file = argc > 1 ? fopen(argv[1], "rb") : NULL;
    cJSON *original, *copy, *patches;
    if (file == NULL || fread(text, 1, sizeof text - 1, file) == 0)
    {
        return 1;
    }
    original = cJSON_Parse(text);
    copy = cJSON_Duplicate(original, 1);
    cJSON_AddItemToObject(copy, "primes", cJSON_CreateIntArray(primes, 4));
    cJSON_AddItemToObject(copy, "a/b~c", cJSON_Parse("[\"\\u00e4\\ud83d\\ude00\\n\", 1.5e3, null]"));
    cJSON_DeleteItemFromArray(copy->child, 0);
    show(cJSON_Print(original));
    show(cJSON_PrintUnformatted(copy));
    show(cJSON_PrintBuffered(cJSONUtils_GetPointer(copy, "/primes/2"), 1, 0));
    show(cJSONUtils_FindPointerFromObjectTo(copy, cJSON_GetArrayItem(copy, 2)->child));
    patches = cJSONUtils_GeneratePatches(original, copy);
    show(cJSON_Print(patches));
    printf("%d\n", cJSONUtils_ApplyPatches(original, patches));
    printf("%d\n", cJSON_Compare(original, copy, 1));
    cJSON_Minify(text);
    puts(text);
    cJSON_Delete(patches);
    cJSON_Delete(copy);
    cJSON_Delete(original);
    return 0;
}
