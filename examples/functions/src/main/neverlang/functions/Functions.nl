// fun fact ( n ) { if n < 1 { return 1 ; } return n * fact ( n - 1 ) ; }  print fact ( 5 ) ;
language functions.Functions {
    slices functions.Statements functions.Expressions functions.Calls
    endemic slices functions.State
    roles syntax < types < declarations <+ evaluation
}

endemic slice functions.State {
    declare { Machine: functions.Machine; }
}
