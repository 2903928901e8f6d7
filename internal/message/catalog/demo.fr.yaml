about: "Une démo de plangraph. Les offres sont inventées et rien n’est vendu."
