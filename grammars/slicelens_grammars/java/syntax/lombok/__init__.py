"""Lombok. The members that it generates are written out as Java, and then read like any others.

    @Getter class Box { int size; }    gains    public int getSize() { return this.size; }

What it does inside a method, such as `@Cleanup`, is lowered in `lowering/lombok.py`.
"""
