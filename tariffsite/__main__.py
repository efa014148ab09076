from tariffsite.cli import main

main()
