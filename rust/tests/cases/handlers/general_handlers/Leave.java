public class Leave extends RuntimeException { }
