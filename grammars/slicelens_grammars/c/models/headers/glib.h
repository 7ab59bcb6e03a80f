/* The everyday types and macros of GLib. Its functions are in glib.toml. */
#pragma once

#include <float.h>
#include <limits.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

typedef char gchar;
typedef signed char gint8;
typedef unsigned char guchar, guint8;
typedef short gshort, gint16;
typedef unsigned short gushort, guint16, gunichar2;
typedef int gint, gint32, gboolean;
typedef unsigned guint, guint32, gunichar, GQuark;
typedef long glong, gint64, gssize, goffset, gintptr;
typedef unsigned long gulong, guint64, gsize, guintptr;
typedef float gfloat;
typedef double gdouble;
typedef void *gpointer;
typedef const void *gconstpointer;
typedef char **GStrv;

typedef void (*GDestroyNotify)(), (*GFreeFunc)(), (*GFunc)(), (*GHFunc)();
typedef int (*GCompareFunc)(), (*GCompareDataFunc)(), (*GEqualFunc)(), (*GHRFunc)(),
    (*GSourceFunc)(), (*GTraverseFunc)();
typedef unsigned (*GHashFunc)();
typedef void *(*GCopyFunc)(), *(*GThreadFunc)();

typedef struct _GList { gpointer data; struct _GList *next, *prev; } GList;
typedef struct _GSList { gpointer data; struct _GSList *next; } GSList;
typedef struct _GQueue { GList *head, *tail; guint length; } GQueue;
typedef struct _GString { gchar *str; gsize len, allocated_len; } GString;
typedef struct _GArray { gchar *data; guint len; } GArray;
typedef struct _GByteArray { guint8 *data; guint len; } GByteArray;
typedef struct _GPtrArray { gpointer *pdata; guint len; } GPtrArray;
typedef struct _GError { GQuark domain; gint code; gchar *message; } GError;
typedef struct _GHashTableIter { gpointer reserved[5]; } GHashTableIter;
typedef struct _GHashTable GHashTable;
typedef struct _GTree GTree;

#define TRUE 1
#define FALSE 0
#define G_MININT INT_MIN
#define G_MAXINT INT_MAX
#define G_MAXUINT UINT_MAX
#define G_SOURCE_CONTINUE 1
#define G_SOURCE_REMOVE 0
#define G_QUEUE_INIT { 0, 0, 0 }
#define G_GINT64_FORMAT "li"
#define G_GUINT64_FORMAT "lu"
#define G_GSIZE_FORMAT "lu"
#define G_GSSIZE_FORMAT "li"
#define G_DIR_SEPARATOR '/'
#define G_DIR_SEPARATOR_S "/"
#define G_STRFUNC __func__
#define G_STRLOC ""

#define G_BEGIN_DECLS
#define G_END_DECLS
#define G_STMT_START do
#define G_STMT_END while (0)
#define G_GNUC_UNUSED
#define G_GNUC_CONST
#define G_GNUC_PURE
#define G_GNUC_MALLOC
#define G_GNUC_INTERNAL
#define G_GNUC_NULL_TERMINATED
#define G_GNUC_WARN_UNUSED_RESULT
#define G_GNUC_PRINTF(format, first)
#define G_GNUC_NORETURN __attribute__((noreturn))
#define G_LIKELY(condition) (condition)
#define G_UNLIKELY(condition) (condition)
#define G_N_ELEMENTS(array) (sizeof(array) / sizeof((array)[0]))
#define G_STRUCT_OFFSET(type, member) __builtin_offsetof(type, member)

#undef MIN
#undef MAX
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define ABS(a) ((a) < 0 ? -(a) : (a))
#define CLAMP(value, low, high) ((value) > (high) ? (high) : MAX(value, low))

/* These numbers are never used as addresses, so they need not point to anything. */
#define GINT_TO_POINTER(number) __g_number_as_pointer(number)
#define GUINT_TO_POINTER(number) __g_number_as_pointer(number)
#define GSIZE_TO_POINTER(number) ((gpointer)(gsize)(number))
#define GPOINTER_TO_INT(pointer) __g_pointer_as_number(pointer)
#define GPOINTER_TO_UINT(pointer) ((guint)__g_pointer_as_number(pointer))
#define GPOINTER_TO_SIZE(pointer) ((gsize)(pointer))

#define g_new(type, count) ((type *)g_malloc_n(count, sizeof(type)))
#define g_new0(type, count) g_new(type, count)
#define g_newa(type, count) g_new(type, count)
#define g_try_new(type, count) g_new(type, count)
#define g_try_new0(type, count) g_new(type, count)
#define g_renew(type, old, count) ((type *)g_realloc_n(old, count, sizeof(type)))
#define g_slice_new(type) g_new(type, 1)
#define g_slice_new0(type) g_new(type, 1)
#define g_slice_free(type, block) g_free(block)
#define g_steal_pointer(place) \
    ({ __typeof__(*(place)) *__place = (place), __old = *__place; *__place = 0; __old; })
#define g_clear_pointer(place, release) do { \
    __typeof__(*(place)) __held = g_steal_pointer(place); \
    if (__held) (release)(__held); \
} while (0)

#define g_autofree
#define g_auto(type) __attribute__((cleanup(glib_auto_cleanup_##type))) type
#define g_autoptr(type) __attribute__((cleanup(glib_autoptr_cleanup_##type))) type *
#define G_DEFINE_AUTOPTR_CLEANUP_FUNC(type, release) \
    static inline void glib_autoptr_cleanup_##type(type **place) { if (*place) (release)(*place); }

#define g_return_if_fail(condition) do { if (!(condition)) return; } while (0)
#define g_return_val_if_fail(condition, value) do { if (!(condition)) return (value); } while (0)
#define g_return_if_reached() return
#define g_return_val_if_reached(value) return (value)
#define g_warn_if_fail(condition) ((void)(condition))
#define g_assert_true(condition) ((condition) ? (void)0 : abort())
#define g_assert_false(condition) g_assert_true(!(condition))
#define g_assert_null(pointer) g_assert_true(!(pointer))
#define g_assert_nonnull(pointer) g_assert_true(pointer)
#define g_assert_no_error(error) g_assert_true(!(error))
#define g_assert_cmpint(left, operator, right) g_assert_true((left) operator (right))
#define g_assert_cmpuint(left, operator, right) g_assert_true((left) operator (right))
#define g_assert_cmpfloat(left, operator, right) g_assert_true((left) operator (right))
#define g_assert_cmpstr(left, operator, right) g_assert_true(g_strcmp0(left, right) operator 0)
#ifdef G_DISABLE_ASSERT
#define g_assert(condition) ((void)0)
#else
#define g_assert(condition) g_assert_true(condition)
#endif
#define g_assert_not_reached() abort()

#define g_list_next(node) ((node) ? ((GList *)(node))->next : 0)
#define g_list_previous(node) ((node) ? ((GList *)(node))->prev : 0)
#define g_slist_next(node) ((node) ? ((GSList *)(node))->next : 0)
#define g_array_index(array, type, index) (((type *)(void *)(array)->data)[index])
#define g_array_append_val(array, value) g_array_append_vals(array, &(value), 1)
#define g_array_prepend_val(array, value) g_array_prepend_vals(array, &(value), 1)
#define g_array_insert_val(array, index, value) g_array_insert_vals(array, index, &(value), 1)
#define g_ptr_array_index(array, index) ((array)->pdata[index])

/* This is missing, as the rest of GLib is. So conditions on its other macros stay unknown. */
#include <glib/gversion.h>
