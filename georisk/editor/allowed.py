class Allowed:
    def __init__(self, view):
        pass

    def show(self, news):
        pass

    def draw_button(self, address):
        pass
