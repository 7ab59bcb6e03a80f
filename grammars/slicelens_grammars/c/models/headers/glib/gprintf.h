#pragma once
#include <stdio.h>
#include <glib.h>
