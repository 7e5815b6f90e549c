package neverlang.runtime;

public class Language extends Bundle { }
