from wattclock.cli import main

main()
