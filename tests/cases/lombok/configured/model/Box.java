package model;
@lombok.Data public class Box { private int width, height; }
