"""The methods, a folder per family: data in, a frozen result out."""
