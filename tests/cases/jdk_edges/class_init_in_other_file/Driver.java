class Driver {
    static {
        Main.drivers++; //= in
    }
}
