from _magref_program import main

main()
