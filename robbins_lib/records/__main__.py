from ._write import main

if __name__ == "__main__":
    main()
