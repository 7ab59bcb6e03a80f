#pragma once
#include <stdio.h>
#include <glib.h>

/* On POSIX systems these are the C library's functions. */
#define g_access access
#define g_chmod chmod
#define g_creat creat
#define g_fopen fopen
#define g_freopen freopen
#define g_lstat lstat
#define g_mkdir mkdir
#define g_open open
#define g_remove remove
#define g_rename rename
#define g_stat stat
