lint:
  - id: alphabetize
    description: Selections, arguments and variables are sorted as the sort command sorts them.
    path: //.../*[type=query|mutation|subscription|frag|infrag|fragsprd|fld|direc unsorted]
    message: The selections, arguments or variables of this {kind} are out of order.
    fix: [sort]
    examples:
      wrong: query Me { me { name id } }
      right: query Me { me { id name } }
