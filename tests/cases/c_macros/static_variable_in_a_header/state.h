static int state;
